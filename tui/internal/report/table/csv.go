package table

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"strings"

	"weiss/tui/internal/report/words"
)

// writeCSV puts the facts and the settings in comments above the rows.
func (s Sheet) writeCSV(out *bufio.Writer) error {
	for _, fact := range s.Facts {
		for _, line := range fact.Lines {
			fmt.Fprintf(out, "# %s: %s\n", fact.Name, words.Clean(line))
		}
	}
	for line := range strings.Lines(s.Settings) {
		line = strings.TrimSpace(line)
		if line != "" {
			fmt.Fprintf(out, "# %s\n", words.Clean(line))
		}
	}
	return s.writeBareCSV(out)
}

func (s Sheet) writeBareCSV(out *bufio.Writer) error {
	records := csv.NewWriter(out)
	record := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		record[i] = column.Name
	}
	if err := records.Write(record); err != nil {
		return err
	}

	for row := range s.rows() {
		for i, column := range s.Columns {
			record[i] = column.csvCell(row)
		}
		if err := records.Write(record); err != nil {
			return err
		}
	}
	records.Flush()
	return records.Error()
}

func (c Column) csvCell(row int) string {
	if c.Texts != nil {
		return words.Clean(c.Texts[row])
	}
	return formatNumber(c.Numbers[row], "nan")
}

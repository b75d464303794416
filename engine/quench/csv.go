package quench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A sheet is the numbers of a CSV file, as NumPy, pandas or a spreadsheet saves them.
type sheet struct {
	header []string  // in lower case; nil if there is none
	rows   [][]value // all of one length; each cell knows its line
}

func (s sheet) columns() int { return len(s.rows[0]) }

// A sheetLine is the cells of a line that is not blank.
type sheetLine struct {
	number int
	cells  []string
}

func readSheet(name string, data []byte) (sheet, error) {
	text, _, err := decodeText(data)
	if err != nil {
		return sheet{}, errors.New("is not a text file; save it as CSV")
	}
	lines, separator, err := splitCells(string(text))
	if err != nil {
		return sheet{}, err
	}

	var s sheet
	for len(lines) > 0 && isHeading(lines, s.header == nil) {
		s.header = lines[0].cells
		lines = lines[1:]
	}
	if len(lines) == 0 {
		return s, errors.New("holds no numbers")
	}

	for _, line := range lines {
		if len(line.cells) != len(lines[0].cells) {
			const format = "line %d has %d values, where line %d has %d"
			return s, fmt.Errorf(format, line.number, len(line.cells), lines[0].number, len(lines[0].cells))
		}
		var row []value
		for _, cell := range line.cells {
			if separator != ',' && commaInNumber.MatchString(cell) && !mayPartThousands(cell, separator) {
				cell = strings.Replace(cell, ",", ".", 1)
			}
			row = append(row, value{text: cell, source: fmt.Sprintf("line %d of %s", line.number, name)})
		}
		s.rows = append(s.rows, row)
	}
	if separator == ',' && s.mayHaveDecimalCommas() {
		return s, errors.New("has one heading over two columns of whole numbers, which could be decimal commas; " +
			"name both columns, or write decimal points")
	}
	s.dropIndex()
	return s, s.checkNumbers()
}

var wholeAndFraction = regexp.MustCompile(`^[-+−]?\d+,\d+$`)

func (s sheet) mayHaveDecimalCommas() bool {
	isNoNumber := func(row []value) bool { return !wholeAndFraction.MatchString(row[0].text + "," + row[1].text) }
	return len(s.header) == 1 && s.columns() == 2 && !slices.ContainsFunc(s.rows, isNoNumber)
}

var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)

// mayPartThousands holds for 1,234, unless semicolons show that the file's commas are decimal ones.
func mayPartThousands(cell string, separator rune) bool {
	return separator != ';' && thousands.MatchString(cell)
}

// splitCells leaves out comments, blank lines, and the columns that are empty throughout.
func splitCells(text string) (lines []sheetLine, separator rune, err error) {
	raw := strings.Split(text, "\n")
	for i, line := range raw {
		line = withoutComment(line)
		if strings.HasPrefix(strings.Trim(line, `" `), "sep=") { // Excel's hint
			line = ""
		}
		raw[i] = line
	}
	separator = separatorOf(raw)

	width := 0
	for i, line := range raw {
		cells := strings.Fields(line)
		if separator != ' ' {
			cells, err = splitLine(line, separator)
		}
		if err != nil {
			return nil, 0, fmt.Errorf("line %d cannot be read: %w", i+1, err)
		}
		if strings.Join(cells, "") != "" {
			lines = append(lines, sheetLine{number: i + 1, cells: cells})
			width = max(width, len(cells))
		}
	}

	for column := width - 1; column >= 0; column-- {
		isFilled := func(l sheetLine) bool { return column < len(l.cells) && l.cells[column] != "" }
		if slices.ContainsFunc(lines, isFilled) {
			continue
		}
		for i, line := range lines {
			lines[i].cells = slices.Delete(line.cells, min(column, len(line.cells)), min(column+1, len(line.cells)))
		}
	}
	return lines, separator, nil
}

// separatorOf takes the first that half of the lines with numbers have, since a title or a header may hold anything.
func separatorOf(lines []string) rune {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool {
		return !strings.ContainsAny(line, "0123456789")
	})
	for _, separator := range "\t;|,\"" {
		count := 0
		for _, line := range lines {
			if strings.ContainsRune(strings.TrimSpace(line), separator) {
				count++
			}
		}
		if 2*count < len(lines) {
			continue
		}
		if separator == '"' { // one column, whose quotes must go
			return ','
		}
		return separator
	}
	return ' '
}

func splitLine(line string, separator rune) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma = separator
	reader.LazyQuotes = true
	reader.TrimLeadingSpace = separator != '\t'
	cells, err := reader.Read()
	if errors.Is(err, io.EOF) {
		return nil, nil
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells, err
}

// isHeading reports whether the first line is a title or a header. It puts it in lower case if so.
func isHeading(lines []sheetLine, isFirst bool) bool {
	first := lines[0].cells
	isOfPandas := isFirst && len(lines) > 1 && isPandasHeader(first, lines[1].cells)
	isHeading := isOfPandas || !slices.ContainsFunc(first, isMeantAsData)
	if isHeading {
		for i, cell := range first {
			first[i] = strings.ToLower(cell)
		}
	}
	return isHeading
}

var (
	// dataCell also matches a mistyped or missing number, which must be refused and not passed over as a name.
	dataCell = regexp.MustCompile(`(?i)^([-+−(]*\.?\d|#|[-+]?(nan|inf|infinity|n/?a|null|none)$)`)
	// A comment starts with a #, but so do a spreadsheet's errors, such as #DIV/0! and #N/A.
	spreadsheetError = regexp.MustCompile(`^#([A-Z]+[!?]|DIV/0!|N/A)`)
)

func isMeantAsData(cell string) bool { return dataCell.MatchString(cell) }

// withoutComment cuts a line at its first #.
func withoutComment(line string) string {
	if at := strings.IndexByte(line, '#'); at >= 0 && !spreadsheetError.MatchString(line[at:]) {
		return line[:at]
	}
	return line
}

// checkNumbers takes no arithmetic, so that an accountant's (2) cannot pass for 2.
func (s sheet) checkNumbers() error {
	for _, row := range s.rows {
		for column, cell := range row {
			if _, err := parseReal(cell, -math.MaxFloat64, math.MaxFloat64); err != nil {
				return cell.blame(
					fmt.Errorf("column %d holds %s, which is not a number", column+1, quote(excerpt(cell.text))),
				)
			}
		}
	}
	return nil
}

// isPandasHeader recognises the names 0, 1, 2, … that pandas gives to the columns of a bare array: after the
// name of its index, or above numbers that all have a point.
func isPandasHeader(first, next []string) bool {
	names, hasIndex := first, first[0] == "" || isTimeColumn(strings.ToLower(first[0])) || first[0] == "site"
	if hasIndex {
		names = first[1:]
	}
	for i, name := range names {
		if name != strconv.Itoa(i) {
			return false
		}
	}
	lacksPoint := func(cell string) bool { return !strings.Contains(cell, ".") }
	return hasIndex || !slices.ContainsFunc(next, lacksPoint)
}

// dropIndex leaves out a first column that only counts the rows, if its name says that it does.
func (s *sheet) dropIndex() {
	if len(s.header) == s.columns()-1 { // R leaves the name out altogether
		s.header = slices.Insert(s.header, 0, "")
	}
	names := []string{"", "index", "unnamed: 0", "site", "id"}
	if len(s.header) != s.columns() || s.columns() < 2 || !slices.Contains(names, s.header[0]) {
		return
	}
	first, _ := strconv.ParseFloat(s.rows[0][0].text, 64)
	for i, row := range s.rows {
		if number, err := strconv.ParseFloat(row[0].text, 64); err != nil || number != first+float64(i) || first > 1 {
			return
		}
	}
	s.header = s.header[1:]
	for i, row := range s.rows {
		s.rows[i] = row[1:]
	}
}

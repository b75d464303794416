package figure

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"weiss/engine/quench"
	"weiss/engine/runfile"
	"weiss/tui/internal/report/picture"
	"weiss/tui/internal/report/table"
)

// Result is a computed figure.
type Result struct {
	figure Figure
	parts  []findings
}

// dataFile is the numbers of one or more panels.
type dataFile struct {
	name     string
	about    string
	settings quench.Settings
	varied   []string // the settings that differ between its columns or rows
	columns  []table.Column
}

func (d *dataFile) add(name string, numbers []float64) {
	d.columns = append(d.columns, table.Column{Name: name, Numbers: numbers})
}

// addFlags adds a column of ones and zeros.
func (d *dataFile) addFlags(name string, flags []bool) {
	numbers := make([]float64, len(flags))
	for i, flag := range flags {
		if flag {
			numbers[i] = 1
		}
	}
	d.add(name, numbers)
}

func (d *dataFile) save(folder string) error {
	sheet := table.Sheet{
		Facts:    []table.Fact{table.TextFact("data", d.about)},
		Settings: table.SettingsText(d.settings, append(d.varied, "about")...),
		Columns:  d.columns,
	}
	var file bytes.Buffer
	if err := sheet.Write(&file, table.CSV); err != nil {
		return err
	}
	return runfile.WriteFile(filepath.Join(folder, d.name+".csv"), file.Bytes(), 0o666)
}

// Save writes the image and its CSV files into a folder.
func (r *Result) Save(folder string, format picture.Format) error {
	sheet := picture.Sheet{Title: r.figure.title}
	for _, part := range r.parts {
		sheet.Panels = append(sheet.Panels, part.panels...)
		sheet.Caption = append(sheet.Caption, part.caption)
		for _, data := range part.data {
			if err := data.save(folder); err != nil {
				return err
			}
		}
	}
	sheet.Columns = min(r.figure.columns, len(sheet.Panels))

	var file bytes.Buffer
	if err := sheet.Write(&file, format); err != nil {
		return err
	}
	return runfile.WriteFile(filepath.Join(folder, r.figure.Name+"."+string(format)), file.Bytes(), 0o666)
}

func allClaims(results ...*Result) []claim {
	var claims []claim
	for _, r := range results {
		for _, part := range r.parts {
			claims = append(claims, part.claims...)
		}
	}
	return claims
}

// Report returns the claims and their verdicts as lines for a terminal.
func (r *Result) Report() []string {
	lines := []string{r.figure.title}
	for _, c := range allClaims(r) {
		lines = append(lines,
			fmt.Sprintf("  %-3s paper     %s", c.panel, c.paper),
			"      measured  "+c.measured(),
			fmt.Sprintf("      verdict   %s (needs %s)", c.verdict(), c.accepted))
	}
	return append(lines, "")
}

// Tally counts the verdicts, and warns if they rest on fewer samples than the paper's.
func Tally(results []*Result) string {
	counts := map[verdict]int{}
	for _, c := range allClaims(results...) {
		counts[c.verdict()]++
	}
	text := fmt.Sprintf("Claims: %d agree, %d disagree, %d unclear.",
		counts[agrees], counts[disagrees], counts[unclear])
	if results[0].figure.quick {
		text += fmt.Sprintf(" Quick: the long runs have 1/%d of the paper's samples,", quickDivisor)
		text += " and break down earlier than the paper's."
	}
	return text
}

// Markdown returns the claims as one table.
func Markdown(results []*Result) string {
	var text strings.Builder
	text.WriteString(Tally(results) + "\n\n")
	text.WriteString("| Figure | The paper says | Measured | Needs | Verdict |\n")
	text.WriteString("| --- | --- | --- | --- | --- |\n")
	for _, c := range allClaims(results...) {
		verdict := string(c.verdict())
		if c.verdict() != agrees {
			verdict = "**" + verdict + "**"
		}
		for _, cell := range []string{c.panel, c.paper, c.measured(), c.accepted.String(), verdict} {
			text.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
		}
		text.WriteString("|\n")
	}
	return text.String()
}

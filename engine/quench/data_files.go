package quench

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A value such as "@fields.csv" stands for the list that the file holds. The settings keep the numbers, and not the
// name.

// An arrangement turns a sheet into the list that one kind of key takes. The settings hold the keys before that one.
type arrangement func(s *Settings, found sheet) (value, error)

// fromFiles lets a key take "@FILE".
func fromFiles(p property[Settings], arrange arrangement) property[Settings] {
	set := p.set
	p.set = func(s *Settings, v value) error {
		name, isFile := strings.CutPrefix(strings.TrimSpace(v.text), "@")
		if !isFile || v.isSaved { // a run file stands alone
			return set(s, v)
		}
		found, err := loadSheet(name, v.folder)
		if err == nil {
			v, err = arrange(s, found)
		}
		if err != nil {
			return err
		}
		return set(s, v)
	}
	return p
}

func loadSheet(name, folder string) (sheet, error) {
	const mostBytes = 64 << 20
	path := name
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") { // which no shell expands after @
		path = filepath.Join(home, name[len("~/"):])
	} else if !filepath.IsAbs(name) {
		path = filepath.Join(folder, name)
	}

	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, mostBytes+1))
	}
	if pathErr, hasPath := errors.AsType[*fs.PathError](err); hasPath {
		return sheet{}, fmt.Errorf("%s cannot be read: %w", printable(path), pathErr.Err)
	}
	if len(data) > mostBytes {
		return sheet{}, fmt.Errorf("is larger than %d MiB, the limit", mostBytes>>20)
	}
	return readSheet(printable(name), data)
}

func listOf(items []value) value {
	return value{kind: listValue, items: items, source: items[0].source}
}

// asRows is the arrangement of edges.
func asRows(_ *Settings, found sheet) (value, error) {
	var rows []value
	for _, row := range found.rows {
		rows = append(rows, listOf(row))
	}
	return listOf(rows), nil
}

// asPositions puts columns that are named x, y and z in that order. One column is sites along a line.
func asPositions(s *Settings, found sheet) (value, error) {
	if found.header == nil && found.columns() > 1 && found.startsLikePandas() {
		return value{}, errors.New("starts with 0,1, which could be a site or the header that pandas writes; " +
			"give it the header x,y or x,y,z")
	}
	found.sortColumns("x", "y", "z")
	if found.columns() == 1 {
		for i, row := range found.rows {
			found.rows[i] = append(row, value{text: "0"})
		}
	}
	return asRows(s, found)
}

func (s sheet) startsLikePandas() bool {
	for i, cell := range s.rows[0] {
		if cell.text != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// sortColumns does nothing unless the header has just the first so many of the names.
func (s sheet) sortColumns(names ...string) {
	names = names[:min(len(names), s.columns())]
	if !slices.Equal(slices.Sorted(slices.Values(s.header)), slices.Sorted(slices.Values(names))) {
		return
	}
	for _, row := range s.rows {
		unsorted := slices.Clone(row)
		for i, name := range names {
			row[i] = unsorted[slices.Index(s.header, name)]
		}
	}
}

// asSiteValues takes a column, a row, or a grid in the shape of the lattice.
func asSiteValues(s *Settings, found sheet) (value, error) {
	rows, columns := len(found.rows), found.columns()
	isGrid := len(s.Lattice) == 2 && rows == s.Lattice[0] && rows*columns == s.SiteCount()
	if rows > 1 && columns > 1 && !isGrid {
		const format = "has %d rows of %d numbers; give one for each site, in a column, a row or the lattice's shape"
		return value{}, fmt.Errorf(format, rows, columns)
	}
	return listOf(slices.Concat(found.rows...)), nil
}

// asField takes two columns for the points of a schedule, and anything else for the sites.
func asField(s *Settings, found sheet) (value, error) {
	isRowOfTwoSites := len(found.rows) == 1 && s.SiteCount() == 2
	if found.columns() != 2 || isRowOfTwoSites {
		return asSiteValues(s, found)
	}

	firstColumn := ""
	if len(found.header) == 2 {
		firstColumn = found.header[0]
	}
	switch namesTime := isTimeColumn(firstColumn); {
	case namesTime:
	case len(found.rows) == s.SiteCount() && (found.header == nil || firstColumn == "i") && found.startsWithWholes():
		return value{}, errors.New("has two columns and a row for each site, which could be points in time, " +
			"numbered sites or decimal commas; name the first column t or site, or write decimal points")
	case len(s.Lattice) == 2 && slices.Contains(s.Lattice, 2) && 2*len(found.rows) == s.SiteCount():
		return value{}, errors.New("has a number for each site, and could also be points in time; " +
			"name the first column t, or give the sites in one column")
	}
	return asPoints(s, found)
}

func (s sheet) startsWithWholes() bool {
	return !slices.ContainsFunc(s.rows, func(row []value) bool {
		_, isWhole := wholeFromFloat(strings.TrimPrefix(row[0].text, "-"))
		return !isWhole
	})
}

func isTimeColumn(name string) bool {
	word, _, _ := strings.Cut(strings.NewReplacer("_", " ", "(", " ", "[", " ", "/", " ").Replace(name), " ")
	return word == "t" || word == "time"
}

func asPoints(s *Settings, found sheet) (value, error) {
	if len(found.header) == 2 && isTimeColumn(found.header[1]) {
		for _, row := range found.rows {
			slices.Reverse(row)
		}
	}
	return asRows(s, found)
}

// asCoupling takes two columns for the points of a schedule, unless they are the matrix of two sites.
func asCoupling(s *Settings, found sheet) (value, error) {
	isOfTwoSites := s.SiteCount() == 2 && len(found.rows) == 2 && !slices.ContainsFunc(found.header, isTimeColumn)
	switch {
	case found.columns() != 2:
		return asRows(s, found)
	case isOfTwoSites && isZeroText(found.rows[0][0]) && isZeroText(found.rows[1][1]):
		return listOf(slices.Concat(found.rows...)), nil
	}
	return asPoints(s, found)
}

func isZeroText(v value) bool {
	number, err := realCodec.parse(v)
	return err == nil && number == 0
}

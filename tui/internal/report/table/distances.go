package table

import (
	"strings"

	"weiss/engine/quench"
)

// distancesFact gives the distances of corr_zz_1, corr_zz_2, … and their like, as far as the columns go.
// It is none where no column has a distance.
func distancesFact(s quench.Settings, columns []Column) []Fact {
	last := 0
	for _, column := range columns {
		last = max(last, quench.DistanceNumber(column.Name))
	}
	if last == 0 {
		return nil
	}

	var texts []string
	var values []number
	for _, distance := range s.Distances()[:last] {
		texts = append(texts, formatNumber(distance, "nan"))
		values = append(values, number(distance))
	}
	return []Fact{{Name: "distances", Lines: []string{strings.Join(texts, ", ")}, Value: toJSON(values)}}
}

package quench

import (
	"reflect"
	"testing"
)

func TestParseColumn(t *testing.T) {
	for name, want := range map[string]Column{
		"each_n":       {Kind: ColumnEach, Axes: "n"},
		"staggered_z":  {Kind: ColumnStaggered, Axes: "z"},
		"variance_y":   {Kind: ColumnVariance, Axes: "y"},
		"corr_xy":      {Kind: ColumnCorrelator, Axes: "xy"},
		"corr_zn_12":   {Kind: ColumnCorrelator, Axes: "zn", Distance: 12},
		"n3":           {Kind: ColumnProduct, Axes: "n", Sites: []int{3}},
		"sy40*n0*sx17": {Kind: ColumnProduct, Axes: "ynx", Sites: []int{40, 0, 17}},

		"":         {},
		"mx":       {},
		"norm":     {},
		"each_one": {}, // a derived column may be called so
		"corr_z":   {},
		"pairs_zz": {}, // which runs keep, and no table has
	} {
		if got := ParseColumn(name); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, want %+v", name, got, want)
		}
	}
}

package quench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"weiss/engine/internal/model/geometry"
)

func (s Settings) geometry() geometry.Geometry {
	lattice := geometry.Lattice{Kind: string(s.Geometry), Sides: s.Lattice, Open: geometry.OpenAxes(string(s.Boundary))}
	return geometry.Geometry{Lattice: lattice, Sites: s.SiteCount(), Positions: s.Positions, Edges: s.Edges}
}

// SitePositions returns each site's x, y and z for valid settings, or nil for a graph of Sites.
// On a lattice site 0 is at the origin, the first axis is x, and neighbours are 1 apart.
func (s Settings) SitePositions() [][3]float64 {
	g := s.geometry()
	if !g.HasPlaces() {
		return nil
	}
	positions := make([][3]float64, g.Sites)
	for site := range positions {
		positions[site] = g.Position(site)
	}
	return positions
}

// hasPairs reports whether J, JX, JY and JN have sites to couple.
func (s Settings) hasPairs() bool { return s.Sites == 0 || len(s.Edges) > 0 }

var boundaryCodec = func() codec[Boundary] {
	one := choice(Periodic, Open)
	each := one
	each.parse = func(v value) (Boundary, error) {
		words := strings.SplitN(strings.Trim(v.word(), "[]"), ",", maxAxes+1)
		if len(words) > maxAxes {
			return "", errors.New("must be periodic or open, or one of them for each of up to three axes")
		}
		for i, word := range words {
			boundary, err := one.parse(value{text: strings.Trim(word, `"' `)})
			if err != nil {
				return "", err
			}
			words[i] = string(boundary)
		}
		if !slices.ContainsFunc(words, func(word string) bool { return word != words[0] }) {
			words = words[:1]
		}
		return Boundary(strings.Join(words, ",")), nil
	}
	return each
}()

var powerCodec = optional(codec[*float64]{
	form: "X",
	parse: func(v value) (*float64, error) {
		power, err := arithmetic(0, maxPower).parse(v)
		return &power, err
	},
	text: func(power *float64) string { return formatReal(*power) },
}, "none")

var edgesCodec = codec[[][2]int]{
	form: "PAIRS",
	parse: func(v value) ([][2]int, error) {
		if v.word() == "" {
			return nil, nil
		}
		return parseDistinct(v, "edge", "[[0, 1], [1, 2]]", maxBonds, func(item value) (edge, meaning [2]int, err error) {
			edge, err = sitePairCodec.parse(item)
			return edge, [2]int{min(edge[0], edge[1]), max(edge[0], edge[1])}, err
		})
	},
	text: func(edges [][2]int) string {
		if len(edges) == 0 {
			return ""
		}
		return formatList(edges, sitePairCodec.text)
	},
}

var positionsCodec = codec[[][3]float64]{form: "PLACES", parse: parsePositions, text: formatPositions}

func parsePositions(v value) ([][3]float64, error) {
	axes := 0
	return parseDistinct(v, "position", "[[0, 0], [1, 0.5]]", maxPositions, func(item value) (at, meaning [3]float64, err error) {
		numbers, _ := item.list()
		if len(numbers) < 2 || len(numbers) > len(at) {
			return at, at, errors.New("must be [x, y] or [x, y, z]")
		}
		if axes != 0 && len(numbers) != axes {
			return at, at, fmt.Errorf("has %d numbers where the first has %d", len(numbers), axes)
		}
		axes = len(numbers)
		for axis := 0; axis < axes && err == nil; axis++ {
			at[axis], err = arithmetic(-maxMagnitude, maxMagnitude).parse(numbers[axis])
		}
		return at, at, err
	})
}

func formatPositions(positions [][3]float64) string {
	axes := 2
	if slices.ContainsFunc(positions, func(at [3]float64) bool { return at[2] != 0 }) {
		axes = 3
	}
	return formatList(positions, func(at [3]float64) string {
		return formatList(at[:axes], func(x float64) string { return formatReal(x + 0) })
	})
}

// parseDistinct reads a list in which no two items have the same meaning.
func parseDistinct[T comparable](v value, noun, example string, most int, parse func(value) (item, meaning T, err error)) ([]T, error) {
	items, _ := v.list()
	if len(items) == 0 {
		return nil, errors.New("must be a list such as " + example)
	}
	if len(items) > most {
		return nil, fmt.Errorf("has %d %ss; the limit is %d", len(items), noun, most)
	}
	list, seen := make([]T, len(items)), map[T]int{}
	for i, item := range items {
		parsed, meaning, err := parse(item)
		if err != nil {
			return nil, fmt.Errorf("%s #%d %w", noun, i+1, err)
		}
		if earlier, repeated := seen[meaning]; repeated {
			return nil, fmt.Errorf("%ss #%d and #%d are both %s; list each once", noun, earlier+1, i+1, excerpt(item.String()))
		}
		list[i], seen[meaning] = parsed, i
	}
	return list, nil
}

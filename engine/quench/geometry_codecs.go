package quench

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

var latticeCodec = codec[[]int]{
	form:    "SIDES",
	parse:   parseLattice,
	text:    formatLattice,
	literal: func(sides []int) string { return quote(formatLattice(sides)) },
}

var (
	timesSigns     = strings.NewReplacer("×", "x", "✕", "x", "*", "x", "by", "x")
	errLatticeForm = errors.New("must be one, two or three side lengths, such as 9, 7x7 or 5x5x5")
)

// parseLattice reads 7x7 or [7, 7].
func parseLattice(v value) ([]int, error) {
	items, isList := v.list()
	if !isList {
		for _, side := range strings.SplitN(timesSigns.Replace(v.word()), "x", maxAxes+1) {
			items = append(items, value{text: side})
		}
	}
	if len(items) == 0 || len(items) > maxAxes {
		return nil, errLatticeForm
	}

	var sides []int
	sites := 1.0 // an int could overflow
	for _, item := range items {
		side, err := parseWhole(item, 1, maxSamples)
		if err != nil {
			return nil, errLatticeForm
		}
		sides = append(sides, int(side))
		sites *= float64(side)
	}
	if sites > maxSites {
		return nil, fmt.Errorf("has %s sites; the limit is %d", formatReal(sites), maxSites)
	}
	return sides, nil
}

func formatLattice(sides []int) string { return joinFormatted(sides, strconv.Itoa, "x") }

var axisBoundaryCodec = choice(Periodic, Open)

var boundaryCodec = codec[Boundary]{
	form:    axisBoundaryCodec.form,
	choices: axisBoundaryCodec.choices,
	parse:   parseBoundary,
	text:    axisBoundaryCodec.text,
	literal: axisBoundaryCodec.literal,
}

// parseBoundary reads one word for all axes, or one for each. It returns a single word if they are all the same.
func parseBoundary(v value) (Boundary, error) {
	words := strings.SplitN(strings.Trim(v.word(), "[]"), ",", maxAxes+1)
	if len(words) > maxAxes {
		return "", errors.New("must be periodic or open, or one of them for each of up to three axes")
	}

	axes := make([]string, len(words))
	for i, word := range words {
		boundary, err := axisBoundaryCodec.parse(value{text: strings.Trim(word, `"' `)})
		if err != nil {
			return "", err
		}
		axes[i] = string(boundary)
	}
	if slices.Min(axes) == slices.Max(axes) {
		return Boundary(axes[0]), nil
	}
	return Boundary(strings.Join(axes, ",")), nil
}

var powerCodec = optional(codec[*float64]{
	form: "X",
	parse: func(v value) (*float64, error) {
		power, err := arithmetic(0, maxPower).parse(v)
		return &power, err
	},
	text: func(power *float64) string { return formatReal(*power) },
}, "none")

var cutoffCodec = optional(arithmetic(minDistance, maxMagnitude), "none")

var (
	siteCodec     = whole[int](0, maxSites-1)
	sitePairCodec = codec[[2]int]{parse: parseSitePair, text: formatSitePair}
)

func parseSitePair(v value) ([2]int, error) {
	var pair [2]int
	items, _ := v.list()
	if len(items) != len(pair) {
		return pair, errors.New("must be two sites, such as [0, 1]")
	}
	for i, item := range items {
		site, err := siteCodec.parse(item)
		if err != nil {
			return pair, fmt.Errorf("each site %w", err)
		}
		pair[i] = site
	}
	if pair[0] == pair[1] {
		return pair, errors.New("joins a site to itself; a bond needs two different sites")
	}
	return pair, nil
}

func formatSitePair(pair [2]int) string { return formatList(pair[:], strconv.Itoa) }

// unordered returns the same for j, k as for k, j.
func unordered(pair [2]int) [2]int { return [2]int{min(pair[0], pair[1]), max(pair[0], pair[1])} }

var edgesCodec = codec[[][2]int]{form: "PAIRS", parse: parseEdges, text: formatEdges}

func parseEdges(v value) ([][2]int, error) {
	if v.word() == "" {
		return nil, nil
	}
	edges := distinctList[[2]int]{
		noun:      "edge",
		example:   "[[0, 1], [1, 2]]",
		most:      maxBonds,
		parseItem: parseSitePair,
		meaning:   unordered,
	}
	return edges.parse(v)
}

func formatEdges(edges [][2]int) string {
	if len(edges) == 0 {
		return ""
	}
	return formatList(edges, formatSitePair)
}

var positionsCodec = codec[[][3]float64]{form: "PLACES", parse: parsePositions, text: formatPositions}

func parsePositions(v value) ([][3]float64, error) {
	axes := 0 // of the first position, which the others must match
	parsePosition := func(item value) (at [3]float64, err error) {
		numbers, _ := item.list()
		if len(numbers) < 2 || len(numbers) > len(at) {
			return at, errors.New("must be [x, y] or [x, y, z]")
		}
		if axes != 0 && len(numbers) != axes {
			return at, fmt.Errorf("has %d numbers where the first has %d", len(numbers), axes)
		}
		axes = len(numbers)

		for axis, number := range numbers {
			at[axis], err = realCodec.parse(number)
			if err != nil {
				return at, err
			}
		}
		return at, nil
	}

	positions := distinctList[[3]float64]{
		noun:      "position",
		example:   "[[0, 0], [1, 0.5]]",
		most:      maxPositions,
		parseItem: parsePosition,
		meaning:   func(at [3]float64) [3]float64 { return at },
	}
	return positions.parse(v)
}

// formatPositions leaves out z if that is 0 for all.
func formatPositions(positions [][3]float64) string {
	axes := 2
	if slices.ContainsFunc(positions, func(at [3]float64) bool { return at[2] != 0 }) {
		axes = 3
	}
	return formatList(positions, func(at [3]float64) string { return formatList(at[:axes], realCodec.text) })
}

// A distinctList reads a list in which no two items have the same meaning.
type distinctList[T comparable] struct {
	noun, example string // for errors
	most          int
	parseItem     func(value) (T, error)
	meaning       func(T) T
}

func (l distinctList[T]) parse(v value) ([]T, error) {
	items, _ := v.list()
	if len(items) == 0 {
		return nil, errors.New("must be a list such as " + l.example)
	}
	if len(items) > l.most {
		return nil, fmt.Errorf("has %d %ss; the limit is %d", len(items), l.noun, l.most)
	}

	list := make([]T, len(items))
	indexByMeaning := map[T]int{}
	for i, item := range items {
		parsed, err := l.parseItem(item)
		if err != nil {
			return nil, item.blame(fmt.Errorf("%s #%d %w", l.noun, i+1, err))
		}
		meaning := l.meaning(parsed)
		if earlier, isRepeated := indexByMeaning[meaning]; isRepeated {
			text := excerpt(item.String())
			const format = "%ss #%d and #%d are both %s; list each once"
			return nil, item.blame(fmt.Errorf(format, l.noun, earlier+1, i+1, text))
		}
		indexByMeaning[meaning] = i
		list[i] = parsed
	}
	return list, nil
}

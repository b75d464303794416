package quench

import (
	"errors"
	"fmt"
	"slices"
)

var errScheduleForm = errors.New("must be a number, or points such as [[0, 3.0], [2, 0.5]], or a formula")

// parseSchedule reads a list of points, whose values are within ±largest.
func parseSchedule(v value, largest float64) (Schedule, error) {
	items, isList := v.list()
	if len(items) == 0 || !isList {
		return nil, errScheduleForm
	}
	if len(items) > maxPoints {
		return nil, fmt.Errorf("has more than %d points, the limit", maxPoints)
	}

	schedule := make(Schedule, len(items))
	for i, item := range items {
		if item.kind != listValue {
			return nil, errScheduleForm
		}
		time, strength, err := parsePair(item, "[t, value]", largest)
		switch {
		case err != nil:
			err = fmt.Errorf("point %d %w", i+1, err)
		case i > 0 && time < schedule[i-1].Time:
			err = fmt.Errorf("times must rise, but point %d is at t = %s", i+1, formatReal(time))
		case i > 1 && time == schedule[i-2].Time:
			err = fmt.Errorf("points %d to %d are all at t = %s; a jump takes two", i-1, i+1, formatReal(time))
		}
		if err != nil {
			return nil, item.blame(err)
		}
		schedule[i] = Point{Time: time, Value: strength}
	}
	return schedule, nil
}

func formatSchedule(s Schedule) string {
	if s.isNumber() {
		return formatReal(withoutNegativeZero(s.At(0)))
	}
	return formatList(s, func(p Point) string { return formatPair(p.Time, p.Value) })
}

var periodCodec = optional(arithmetic(minTime, maxMagnitude), "none")

var gaugeCodec = codec[Schedule]{form: "X", unset: "auto", parse: parseGauge, text: formatGauge}

var errGaugeForm = fmt.Errorf(
	"must be auto, a number from %g to %d, or points of such numbers, as in [[0, 1.4], [1.5, 0.6]]",
	minGauge, maxGauge,
)

func parseGauge(v value) (Schedule, error) {
	if v.word() == "auto" || v.word() == "default" {
		return nil, nil
	}

	if _, isList := v.list(); !isList {
		number, err := parseReal(v, minGauge, maxGauge)
		if err != nil {
			return nil, errGaugeForm
		}
		return Constant(number), nil
	}

	gauge, err := parseSchedule(v, maxMagnitude)
	isOutOfRange := func(p Point) bool { return p.Value < minGauge || p.Value > maxGauge }
	if err != nil || slices.ContainsFunc(gauge, isOutOfRange) {
		return nil, errGaugeForm
	}
	return gauge, nil
}

func formatGauge(gauge Schedule) string {
	if len(gauge) == 0 {
		return "auto"
	}
	return formatSchedule(gauge)
}

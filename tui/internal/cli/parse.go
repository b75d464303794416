package cli

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"weiss/engine"
	"weiss/engine/quench"
)

// asSetting reads text as the value of a setting, so that a flag takes the same spellings, such as 1e6.
func asSetting(key, text string) (quench.Settings, error) {
	var s quench.Settings
	err := s.Set(key, text)
	return s, err
}

func parseWorkers(text string) (int, error) {
	s, err := asSetting("sites", text)
	return s.Sites, err
}

func parseSamples(text string) (int64, error) {
	s, err := asSetting("samples", text)
	return s.Samples, err
}

func parsePositive(text string) (float64, error) {
	s, err := asSetting("t-max", text)
	return s.TMax, err
}

func parseCount(text string) (int, error) {
	count, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || count < 1 {
		return 0, errors.New("must be a whole number, 1 or more")
	}
	return count, nil
}

var (
	durationPart = regexp.MustCompile(`^\s*([\d.]+(?:e-?\d+)?)\s*([a-z]*)`)
	clockTime    = regexp.MustCompile(`^(\d+):(\d\d):(\d\d)$`)
	unitSeconds  = map[string]float64{
		"ms": 1e-3,
		"s":  1, "sec": 1, "second": 1,
		"m": 60, "min": 60, "minute": 60,
		"h": 3600, "hr": 3600, "hour": 3600,
		"d": 86400, "day": 86400,
	}
)

// parseDuration reads 90s, 1h30m, "2 hours", 1:30:00, and a bare number as seconds.
// [time.ParseDuration] takes only the first two of those, and no days.
func parseDuration(text string) (time.Duration, error) {
	const longest = 366 * 86400
	errForm := errors.New("must be a time from 1ms to 366d, such as 90s, 20min or 1h30m")

	text = clockTime.ReplaceAllString(strings.ToLower(strings.TrimSpace(text)), "${1}h${2}m${3}s")
	if strings.Contains(text, ",") {
		return 0, errors.New("has a decimal comma; write a point, as in 1.5h")
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}

	seconds := 0.0
	for text != "" {
		part := durationPart.FindStringSubmatch(text)
		if part == nil {
			return 0, errForm
		}
		amount, err := strconv.ParseFloat(part[1], 64)
		unit, known := unitSeconds[part[2]]
		if !known {
			unit, known = unitSeconds[strings.TrimSuffix(part[2], "s")]
		}
		if err != nil || !known {
			return 0, errForm
		}
		seconds += amount * unit
		text = text[len(part[0]):]
	}

	if seconds < 1e-3 || seconds > longest {
		return 0, errForm
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

func parseShard(text string) (engine.Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(strings.TrimSpace(index))
	n, countErr := strconv.Atoi(strings.TrimSpace(count))
	if indexErr != nil || countErr != nil || i < 0 || i >= n {
		return engine.Shard{}, errors.New("must be I/N with I from 0 to N-1, such as 0/4")
	}
	return engine.Shard{Index: i, Count: n}, nil
}

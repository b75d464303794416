package quench

import (
	"errors"
	"math"
	"slices"
	"strings"
)

// Key describes one setting that is both a flag and a TOML key.
type Key struct {
	Name, Help string
	Form       string   // stands for the value in help, such as N or T; empty for a switch
	Choices    []string // all its values, if they are few
}

var (
	stepCodec    = optional(timeCodec, "auto")
	noiseCodec   = optional(choice(NoiseSpectral, NoiseBond), "auto")
	batchesCodec = optional(whole[int](minBatches, maxBatches), "auto")
)

// settingKeys declares each setting once, for flags, files, forms and differences.
var settingKeys = properties[Settings]{
	bind("about", "one line on what the quench shows", func(s *Settings) *string { return &s.About }, aboutCodec),
	replacing(bind("lattice", "side lengths, such as 9, 7x7 or 5x5x5", func(s *Settings) *[]int { return &s.Lattice }, latticeCodec),
		func(s Settings) bool { return len(s.Lattice) > 0 }, func(s *Settings) { s.Sites = 0 }),
	replacing(bind("sites", "number of sites, in place of a lattice", func(s *Settings) *int { return &s.Sites }, whole[int](1, maxSites)),
		func(s Settings) bool { return s.Sites != 0 }, func(s *Settings) { s.Lattice = nil }),
	onLattice(bind("boundary", "whether the lattice wraps around", func(s *Settings) *Boundary { return &s.Boundary }, choice(Periodic, Open))),
	onLattice(bind("j", "coupling of neighbours along z", func(s *Settings) *Schedule { return &s.J }, scheduleCodec)),
	onLattice(bind("jx", "coupling of neighbours along x", func(s *Settings) *Schedule { return &s.JX }, scheduleCodec)),
	onLattice(bind("jy", "coupling of neighbours along y", func(s *Settings) *Schedule { return &s.JY }, scheduleCodec)),
	bind("gamma", "transverse field, along x", func(s *Settings) *Schedule { return &s.Gamma }, scheduleCodec),
	bind("hy", "field along y", func(s *Settings) *Schedule { return &s.HY }, scheduleCodec),
	bind("hz", "field along z", func(s *Settings) *Schedule { return &s.HZ }, scheduleCodec),
	replacing(bind("initial", "down, up, plus, minus, neel, cat, or one of u d + - per site", func(s *Settings) *string { return &s.Initial }, initialCodec),
		func(s Settings) bool { return len(s.States) == 0 }, func(s *Settings) { s.States = nil }),
	bind("t-max", "last time", func(s *Settings) *float64 { return &s.TMax }, timeCodec),
	bind("every", "spacing of rows from t = 0", func(s *Settings) *float64 { return &s.Every }, timeCodec),
	bind("observe", "any of mx, my, mz, zz, energy, loschmidt, sz0, sx1*sy4", func(s *Settings) *[]string { return &s.Observe }, observeCodec),
	bind("weiss", "Weiss field", func(s *Settings) *Weiss { return &s.Weiss }, choice(WeissResolved, WeissAveraged, WeissNone)),
	bind("method", "sets the defaults of dt, delay, scheme, noise and estimator", func(s *Settings) *Method { return &s.Method }, choice(MethodFast, MethodPaper)),
	bind("dt", "time-step", func(s *Settings) *float64 { return &s.Dt }, stepCodec),
	bind("delay", "delay of the resolved Weiss field, in time units", func(s *Settings) **float64 { return &s.Delay }, delayCodec),
	bind("scheme", "integrator", func(s *Settings) *Scheme { return &s.Scheme }, optional(choice(SchemeSplit, SchemeHeun, SchemeEuler), "auto")),
	bind("noise", "factorisation of the couplings", func(s *Settings) *Noise { return &s.Noise }, noiseCodec),
	bind("estimator", "way to combine trajectories", func(s *Settings) *Estimator { return &s.Estimator },
		optional(choice(EstimatorAuto, EstimatorPairs, EstimatorBlocks, EstimatorState), "default")),
	bind("block", "bras, and kets, in one block of the blocks estimator", func(s *Settings) *int { return &s.Block }, blockCodec),
	bind("samples", "trajectories in all, such as 1e6", func(s *Settings) *int64 { return &s.Samples }, whole[int64](1, maxSamples)),
	bind("batches", "groups of trajectories for the error bars", func(s *Settings) *int { return &s.Batches }, batchesCodec),
	bind("seed", "seed of the noise", func(s *Settings) *uint64 { return &s.Seed }, whole[uint64](0, math.MaxUint64)),
	bind("check-step", "measure the step's bias with a half step on the same noise", func(s *Settings) *bool { return &s.CheckStep }, switchCodec),
}

// replacing makes a key that takes the place of another: setting it calls clearOther.
func replacing(p property[Settings], inUse func(Settings) bool, clearOther func(*Settings)) property[Settings] {
	set := p.set
	p.applies = inUse
	p.set = func(s *Settings, v value) error {
		err := set(s, v)
		if err == nil {
			clearOther(s)
		}
		return err
	}
	return p
}

var errNeedsLattice = errors.New("needs a lattice; with sites, give each coupling as a [[bond]]")

// onLattice makes a key that a bare graph would ignore, and so refuses. A zero coupling is true there.
func onLattice(p property[Settings]) property[Settings] {
	set := p.set
	p.applies = func(s Settings) bool { return s.Sites == 0 || p.text(s) != p.text(Default()) }
	p.set = func(s *Settings, v value) error {
		changed := *s
		if err := set(&changed, v); err != nil {
			return err
		}
		if s.Sites != 0 && p.text(changed) != "0" {
			return errNeedsLattice
		}
		*s = changed
		return nil
	}
	return p
}

// Keys lists the settings that are both flags and TOML keys, in the order of a settings file.
func Keys() []Key {
	keys := make([]Key, len(settingKeys))
	for i, p := range settingKeys {
		keys[i] = p.Key
		keys[i].Choices = slices.Clone(p.Choices)
	}
	return keys
}

// Set parses text as a flag's value; the key may be in any case, with _ for -. "auto" unsets a
// setting that the engine can choose, and so does "default", the only word for the estimator,
// where auto is a value. Setting lattice drops sites and the reverse; initial drops States.
// It never writes through slices or pointers that copies of s share. Errors are *Error.
func (s *Settings) Set(key, text string) error {
	index := settingKeys.index(key)
	if index < 0 {
		return unknownKey(key, settingKeys.names())
	}
	p := settingKeys[index]
	if !p.applies(*s) && strings.TrimSpace(text) == "" {
		return nil
	}
	if err := p.assign(s, value{text: text}, ""); err != nil {
		return err
	}
	return nil
}

// Get returns the text that Set would accept to give the present value. It is empty for an
// unknown key and for one that is not in use, such as sites beside a lattice.
func (s Settings) Get(key string) string {
	index := settingKeys.index(key)
	if index < 0 || !settingKeys[index].applies(s) {
		return ""
	}
	return settingKeys[index].text(s)
}

func unknownKey(name string, known []string) *Error {
	return &Error{Key: name, Problem: "is not a setting" + Suggestion(name, known)}
}

package dashboard

import (
	"cmp"
	"context"
	"errors"
	"slices"

	tea "charm.land/bubbletea/v2"

	"weiss/engine"
	"weiss/engine/quench"
)

const (
	maxEarlier = 30
	// maxKeptSums bounds the memory, in float64s, of the earlier runs that can be continued at once.
	maxKeptSums = 4 << 20
)

// session holds the runs that the dashboard has started. It belongs to the model's goroutine.
type session struct {
	ctx     context.Context
	options engine.Options
	saver   *saver

	wanted draft       // what the keys have asked for; the run on screen follows in a moment
	plan   engine.Plan // of wanted

	current *trial
	earlier []*trial // the last one on screen first
	rivals  []*trial // those of earlier that are racing
	count   int
	paused  bool
}

// openSession starts the first run. It continues Config.Out, and never overwrites another run there.
func openSession(ctx context.Context, c Config) (*session, error) {
	plan, err := engine.Resolve(c.Settings)
	if err != nil {
		return nil, err
	}
	s := &session{ctx: ctx, options: c.Options, saver: newSaver(), plan: plan, count: 1}
	s.options.Resume = nil
	s.current = &trial{draft: draft{name: c.Name, settings: c.Settings}, number: 1, shard: c.Options.Shard}
	if c.Out != "" {
		existing, err := s.saver.adopt(&s.current.file, c.Out)
		if err != nil {
			return nil, err
		}
		if existing != nil {
			c.Options.Resume = existing
		}
	}
	if err := s.current.start(ctx, c.Options); err != nil {
		return nil, errors.Join(err, s.saver.close())
	}
	s.current.filled = c.Options.Resume != nil && len(c.Settings.Differences(plan.Settings)) == 0
	if s.current.filled {
		s.current.name = cmp.Or(presetBehind(c.Settings), c.Name)
	}
	s.wanted = s.current.draft
	s.saver.follow(&s.current.file, s.current.run)
	return s, nil
}

// want checks a draft and makes it the next to run.
func (s *session) want(d draft) error {
	plan, err := engine.Resolve(d.settings)
	if err == nil {
		s.wanted, s.plan = d, plan
	}
	return err
}

// settled reports whether the run on screen is the one that is wanted.
func (s *session) settled() bool {
	return s.current.leadsTo(s.plan.Settings) && s.current.snapshot.Settings.Samples == s.plan.Settings.Samples
}

// apply puts the wanted run on screen. One that this session has seen carries on where it was.
func (s *session) apply() (tea.Cmd, error) {
	if s.settled() && !s.current.halted && (s.current.live() || s.current.snapshot.Progress.Status == engine.Complete) {
		s.current.draft = s.wanted
		return nil, nil
	}
	old := s.current
	next, begin, err := s.obtain(s.wanted, s.plan.Settings, s.options, func(t *trial) { s.saver.follow(&t.file, t.run) })
	if err != nil {
		return nil, errors.Join(err, s.want(old.draft))
	}
	s.rivals, s.earlier = without(s.rivals, next), without(s.earlier, next)
	s.current, s.paused = next, false
	commands := []tea.Cmd{begin, s.endRace()}
	if next != old {
		old.refresh()
		if old.worthListing() {
			s.list(old)
		}
		commands = append(commands, s.putAway(old))
	}
	return tea.Batch(commands...), nil
}

// obtain starts a run, or continues a known one by the command it returns. Either calls started.
func (s *session) obtain(d draft, resolved quench.Settings, options engine.Options, started func(*trial)) (*trial, tea.Cmd, error) {
	if known := slices.DeleteFunc(s.trials(), func(t *trial) bool { return !t.leadsTo(resolved) }); len(known) > 0 {
		t := slices.MaxFunc(known, func(a, b *trial) int { return cmp.Compare(a.snapshot.Progress.Samples, b.snapshot.Progress.Samples) })
		t.draft = d
		return t, t.halt(func(m *model) tea.Cmd {
			options.Resume = t.state
			if err := t.start(s.ctx, options); err != nil {
				m.warn(err)
				return nil
			}
			t.run.SetPaused(s.paused)
			started(t)
			return m.pollSoon()
		}), nil
	}
	t := &trial{draft: d, number: s.count + 1}
	if err := t.start(s.ctx, options); err != nil {
		return nil, nil, err
	}
	s.count++
	started(t)
	return t, nil, nil
}

func (s *session) trials() []*trial { return append([]*trial{s.current}, s.earlier...) }

func (s *session) running() []*trial { return append([]*trial{s.current}, s.rivals...) }

func without(trials []*trial, t *trial) []*trial {
	return slices.DeleteFunc(trials, func(other *trial) bool { return other == t })
}

func (s *session) list(t *trial) {
	s.earlier = slices.Insert(without(s.earlier, t), 0, t)
	s.earlier = s.earlier[:min(len(s.earlier), maxEarlier)]
}

// putAway stops a run, and then forgets the sums of the earlier runs that there is no room for.
func (s *session) putAway(t *trial) tea.Cmd {
	return t.halt(func(*model) tea.Cmd {
		room := maxKeptSums
		for i, t := range s.earlier {
			if t.state == nil || slices.Contains(s.rivals, t) {
				continue
			}
			if room -= len(t.state.Sums); room < 0 && i > 0 {
				t.state = nil
			}
		}
		return nil
	})
}

// race runs the quench with the other Weiss fields too, beside the run on screen.
func (s *session) race() (tea.Cmd, error) {
	var commands []tea.Cmd
	options := engine.Options{Workers: max(s.options.Workers/2, 1)}
	for _, field := range weissFields {
		d := s.current.draft
		if d.settings.Weiss == field {
			continue
		}
		d.settings.Weiss = field
		plan, err := engine.Resolve(d.settings)
		if err != nil {
			return tea.Batch(commands...), err
		}
		rival, begin, err := s.obtain(d, plan.Settings, options, func(*trial) {})
		if err != nil {
			return tea.Batch(commands...), err
		}
		rival.raced = rival.raced || rival.snapshot.Progress.Status != engine.Complete
		s.rivals = append(s.rivals, rival)
		s.list(rival)
		commands = append(commands, begin)
	}
	s.current.raced = s.current.raced || s.current.live()
	s.setPaused(false)
	return tea.Batch(commands...), nil
}

func (s *session) endRace() tea.Cmd {
	var commands []tea.Cmd
	for _, rival := range s.rivals {
		commands = append(commands, s.putAway(rival))
	}
	s.rivals = nil
	return tea.Batch(commands...)
}

func (s *session) setPaused(paused bool) {
	s.paused = paused
	for _, t := range s.running() {
		if !t.halted {
			t.run.SetPaused(paused)
		}
	}
}

// busy reports whether a run may still publish news.
func (s *session) busy() bool {
	return slices.ContainsFunc(s.running(), func(t *trial) bool {
		return t.live() && (!s.paused || t.snapshot.Progress.Status != engine.Paused)
	})
}

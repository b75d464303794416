package pane

import (
	"cmp"
	"slices"

	"weiss/engine"
	"weiss/tui/internal/dashboard/chart"
	"weiss/tui/internal/dashboard/notice"
)

// Grid is the way that the charts are looked at: which, how large, and over what stretch of time.
type Grid struct {
	observable string // empty, or one that the run lacks, is the default
	window     window
	focus      int // index in All
	enlarged   bool
	logScale   map[int]bool // by index in All
	stroke     chart.Stroke // of the sampled curves
	followed   string       // the quench and observable that the window was last fitted to

	families families
	room     box         // as last drawn
	placed   []placement // as last drawn
	dragFrom int         // the column at which the mouse was last pressed, or dragged to
}

// NewGrid opens on the first page.
func NewGrid() *Grid {
	return &Grid{logScale: map[int]bool{}, stroke: chart.Adaptive, room: box{width: 80, height: 20}}
}

// Data returns the input as the grid looks at it.
func (g *Grid) Data(in Input) Data {
	d := Data{
		Snapshot: cmp.Or(in.Snapshot, new(engine.Snapshot)),
		Jobs:     in.Jobs,
		Sweep:    in.Sweep,
		families: &g.families,
		window:   g.window,
		stroke:   g.stroke,
	}
	g.families.follow(d.Snapshot)
	g.families.inSweep = in.Sweep != nil
	if !slices.Contains(g.order(), g.focus) {
		g.focus = observableIndex
		g.enlarged = false
	}

	d.ShowsNorm = slices.ContainsFunc(g.arrange(g.room), func(p placement) bool { return p.pane == normIndex })
	d.Observable = d.column(g.observable)
	if in.Session != nil {
		d.Others = otherRuns(in.Session)
		d.Racing = len(in.Session.Rivals) > 0
	}
	if in.Sweep != nil {
		d.Others = in.Sweep.others()
	}
	return d
}

// Enlarged reports whether one chart fills the screen.
func (g *Grid) Enlarged() bool { return g.enlarged }

// Surveying reports whether a chart of the page draws trajectories of its own.
func (g *Grid) Surveying() bool {
	return slices.ContainsFunc(g.page(), func(index int) bool { return All[index].surveys })
}

// Msg changes the way that the charts are looked at.
type Msg interface{ forGrid() }

// Action is what a key asks for.
type Action uint8

// The actions.
const (
	FocusNext Action = iota
	FocusPrevious
	NextPage
	ToggleSize
	CursorLeft
	CursorRight
	NextColumn
	PreviousColumn
	ZoomIn
	ZoomOut
	PanLeft
	PanRight
	ToggleLog
	ToggleAllTimes
	NextStroke
	StepBack
	NewQuench // forgets the observable and the window
)

type (
	// Enlarge fills the screen with a pane of All, and back.
	Enlarge int
	// Show puts an observable on the first chart.
	Show string
)

func (Action) forGrid()  {}
func (Enlarge) forGrid() {}
func (Show) forGrid()    {}

var whyLacking = map[int]string{
	coneIndex:    "The light cone needs a correlator such as corr_zz among the observables; o lists them.",
	latticeIndex: "The lattice needs each_z or its like among the observables; o lists them.",
}

// Update handles a message, and returns what to tell the user.
func (g *Grid) Update(message Msg, d Data) notice.Notice {
	switch message := message.(type) {
	case Action:
		return g.act(message, d)
	case Enlarge:
		return g.enlarge(int(message))
	case Show:
		g.observable = string(message)
		g.focus = observableIndex
	}
	return notice.Notice{}
}

// enlarge fills the screen with a pane or, if it does already, goes back to its page.
func (g *Grid) enlarge(pane int) notice.Notice {
	if !slices.Contains(g.order(), pane) {
		return notice.Say(cmp.Or(whyLacking[pane], "That chart is of a sweep, which --vary starts."))
	}
	fillsScreen := g.enlarged && g.focus == pane
	g.enlarged = !fillsScreen
	g.focus = pane
	return notice.Notice{}
}

func (g *Grid) act(action Action, d Data) notice.Notice {
	switch action {
	case FocusNext:
		g.moveFocus(1)
	case FocusPrevious:
		g.moveFocus(-1)
	case NextPage:
		g.nextPage()
	case NextColumn:
		g.moveColumn(d, 1)
	case PreviousColumn:
		g.moveColumn(d, -1)
	case ToggleSize:
		g.enlarged = !g.enlarged
	case CursorLeft:
		g.moveCursor(d, -1)
	case CursorRight:
		g.moveCursor(d, 1)
	case ZoomIn:
		g.window.zoom(d.Times, d.timeOfInterest(), 1/keyZoom)
	case ZoomOut:
		g.window.zoom(d.Times, d.timeOfInterest(), keyZoom)
	case PanLeft:
		g.panByShare(d, -keyPan)
	case PanRight:
		g.panByShare(d, keyPan)
	case ToggleLog:
		g.logScale[g.focus] = !g.logScale[g.focus]
	case ToggleAllTimes:
		g.window.toggleAll(d.Times)
	case NextStroke:
		return g.nextStroke()
	case StepBack:
		g.stepBack()
	case NewQuench:
		g.observable = ""
		g.window = window{}
	}
	return notice.Notice{}
}

func (g *Grid) moveFocus(by int) {
	order := g.order()
	g.focus = order[(slices.Index(order, g.focus)+by+len(order))%len(order)]
}

// nextPage keeps the focus at its place on the page, as far as the next one has that place.
func (g *Grid) nextPage() {
	place := slices.Index(g.page(), g.focus)
	g.moveFocus(len(g.page()) - place)
	next := g.page()
	g.focus = next[min(place, len(next)-1)]
}

// moveColumn puts the run's next or previous series on the first chart.
func (g *Grid) moveColumn(d Data, by int) {
	if count := len(d.Observables); count > 0 {
		onShow := func(series engine.Series) bool { return series.Name == d.Observable }
		index := slices.IndexFunc(d.Observables, onShow)
		g.observable = d.Observables[(index+by+count)%count].Name
	}
}

func (g *Grid) nextStroke() notice.Notice {
	switch g.stroke {
	case chart.Adaptive:
		g.stroke = chart.Fine
		return notice.Say("Curves are drawn in braille dots.")
	case chart.Fine:
		g.stroke = chart.Line
		return notice.Say("Curves are drawn in lines.")
	}
	g.stroke = chart.Adaptive
	return notice.Say("Curves are drawn in lines, or in braille dots where lines cannot resolve them.")
}

// stepBack undoes one thing at a time, the slightest first.
func (g *Grid) stepBack() {
	switch {
	case g.window.cursor != nil:
		g.window.cursor = nil
	case g.window.to > g.window.from:
		g.window.from, g.window.to = 0, 0
	default:
		g.enlarged = false
	}
}

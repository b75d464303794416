// Package sums keeps what a run has added up: arrays by name and shape, in batches, and the
// numbered chunks of trajectories that went into them.
//
// The sums themselves are one []float64. A [Layout] says what each number is, and how the sums of two runs are added
// (combine.go). [Chunks] cuts a run into pieces, and [Work] knows which of those are done and which come next.
// Start at Layout.
package sums

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Layout says what each number in a run's sums is. Run files hold it, so that reading them takes
// no heuristic. The sums are batch after batch, each part after part, each array after array.
type Layout struct {
	Batches int    `json:"batches"`
	Parts   []Part `json:"parts"`
	// Chosen lists the settings that were chosen in a way that may not repeat. A run that leaves them
	// open continues with the values that these sums have.
	Chosen []string `json:"chosen,omitempty"`
	// UniformSteps marks sums that hold trajectories of format 1, whose steps ignore the knots of schedules.
	UniformSteps bool `json:"uniform steps,omitempty"`
	// ErrorsHoldBias is set in every new run. Sums without it keep the error bars that were printed from them.
	ErrorsHoldBias bool `json:"errors hold bias,omitempty"`
}

// Part is the sums of one method at one kind of step.
type Part struct {
	Method  string           `json:"method"`
	Steps   Steps            `json:"steps,omitempty"`
	Observe []string         `json:"observe"` // the moments that the columns follow from
	Sums    []Array          `json:"sums"`
	Facts   map[string][]int `json:"facts,omitempty"` // what else the method needs to read them
}

// Steps tells a run's own sums from those that measure the bias of its step.
type Steps string

// The kinds of step.
const (
	Own    Steps = ""
	Coarse Steps = "coarse" // as the run's own, on the noise path of the fine ones
	Fine   Steps = "fine"   // each step as two halves
)

// Array is a named block of sums, with the last axis fastest.
type Array struct {
	Name  string `json:"name"`
	Shape []int  `json:"shape"`
}

// Trajectories is the first array of every part: how many went into it.
var Trajectories = Array{Name: "trajectories", Shape: []int{}}

// Size returns the number of sums in the array.
func (a Array) Size() int {
	size := 1
	for _, length := range a.Shape {
		size *= length
	}
	return size
}

func (a Array) equal(other Array) bool {
	return a.Name == other.Name && slices.Equal(a.Shape, other.Shape)
}

// Width returns the number of sums that the part has in one batch.
func (p Part) Width() int {
	width := 0
	for _, array := range p.Sums {
		width += array.Size()
	}
	return width
}

// Fact returns a fact that is one number, or 0 without it.
func (p Part) Fact(name string) int {
	if len(p.Facts[name]) != 1 {
		return 0
	}
	return p.Facts[name][0]
}

// Has reports whether the part has an array.
func (p Part) Has(name string) bool {
	return slices.ContainsFunc(p.Sums, func(a Array) bool { return a.Name == name })
}

// Expect fails unless the part has exactly these arrays.
func (p Part) Expect(arrays []Array) error {
	if !slices.EqualFunc(p.Sums, arrays, Array.equal) {
		return fmt.Errorf("the run's sums for %s are %v, where its settings need %v", p.Method, p.Sums, arrays)
	}
	return nil
}

// DiffersOnlyInSteps reports whether two parts hold sums of the same form.
func (p Part) DiffersOnlyInSteps(other Part) bool {
	return p.Method == other.Method && slices.Equal(p.Observe, other.Observe) &&
		slices.EqualFunc(p.Sums, other.Sums, Array.equal) && maps.EqualFunc(p.Facts, other.Facts, slices.Equal)
}

// Rows locates an array whose first axis is the rows of the table.
type Rows struct{ offset, width int }

// Rows finds an array. One that the part lacks has empty rows.
func (p Part) Rows(name string) Rows {
	offset := 0
	for _, array := range p.Sums {
		if array.Name == name {
			return Rows{offset: offset, width: Array{Shape: array.Shape[1:]}.Size()}
		}
		offset += array.Size()
	}
	return Rows{}
}

// At returns one row within a part's sums.
func (r Rows) At(sums []float64, row int) []float64 { return sums[r.offset+row*r.width:][:r.width] }

// Column returns one number of a row from each of the batches.
func (r Rows) Column(batches [][]float64, row, index int) []float64 {
	values := make([]float64, len(batches))
	for b, batch := range batches {
		values[b] = r.At(batch, row)[index]
	}
	return values
}

// Width returns the number of sums in one batch.
func (l Layout) Width() int { return l.offset(len(l.Parts)) }

func (l Layout) offset(part int) int {
	offset := 0
	for _, p := range l.Parts[:part] {
		offset += p.Width()
	}
	return offset
}

// Slice returns one part's sums within those of a batch.
func (l Layout) Slice(batch []float64, part int) []float64 {
	return batch[l.offset(part):][:l.Parts[part].Width()]
}

// Filled returns one part's sums in each batch that holds some.
func (l Layout) Filled(all []float64, part int) [][]float64 {
	var batches [][]float64
	for batch := range slices.Chunk(all, l.Width()) {
		if sums := l.Slice(batch, part); sums[0] > 0 {
			batches = append(batches, sums)
		}
	}
	return batches
}

// String returns the layout as JSON.
func (l Layout) String() string {
	text, _ := json.Marshal(l) // its types cannot fail
	return string(text)
}

// Parse reads a layout, which must describe the given number of sums.
func Parse(text string, count int) (Layout, error) {
	var l Layout
	// A later version adds a key where the sums change their meaning, so none may be passed over.
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&l); err != nil {
		return l, fmt.Errorf("the layout of the run's sums cannot be read, and may need a newer weiss: %w", err)
	}
	if l.Batches < 1 || len(l.Parts) == 0 || l.Parts[0].Steps != Own {
		return l, errors.New("the layout of the run's sums is empty")
	}
	total := 0.0 // a float cannot wrap around
	for _, part := range l.Parts {
		if len(part.Sums) == 0 || !part.Sums[0].equal(Trajectories) {
			return l, fmt.Errorf("the run's sums for %s do not count their trajectories", part.Method)
		}
		for _, array := range part.Sums {
			size := float64(l.Batches)
			for _, length := range array.Shape {
				if length < 0 {
					return l, fmt.Errorf("the run's array %q has a negative length", array.Name)
				}
				size *= float64(length)
			}
			total += size
		}
	}
	if total != float64(count) {
		return l, fmt.Errorf("the run holds %d sums where its layout needs %g", count, total)
	}
	return l, nil
}

package estimate

// The sums of one batch, or of one chunk, are the number of trajectories and then a record for
// each row. With CheckStep, the records for the halved step follow. Run files hold this layout.
const (
	sumLogW = iota
	sumLogWSquared
	countNonFinite
	// Then, for pairs and blocks: the number of pairs, the norm and each operator.
	// For state: the real and imaginary part of each amplitude in the symmetric sector.
	recordBody
)

// A record ends with these if the Loschmidt rate is observed.
const (
	echoCount = iota
	echoRe
	echoIm
	echoWidth
)

// The body of pairs and blocks.
const (
	countPairs = iota
	sumNorm
	sumOperators
)

type layout struct {
	Width       int // of one batch
	recordWidth int
	bodyWidth   int
}

func (d *Design) layOut() {
	d.bodyWidth = sumOperators + len(d.Operators)
	if d.basis != nil {
		d.bodyWidth = 2 * d.basis.Dim()
	}
	d.recordWidth = recordBody + d.bodyWidth
	if d.Loschmidt {
		d.recordWidth += echoWidth
	}
	d.Width = 1 + d.Rows*d.recordWidth
	if d.Settings.CheckStep {
		d.Width += d.Rows * d.recordWidth
	}
}

type record struct{ weights, body, echo []float64 }

func (d *Design) record(batch []float64, row int, halved bool) record {
	if halved {
		row += d.Rows
	}
	all := batch[1+row*d.recordWidth:][:d.recordWidth]
	return record{all[:recordBody], all[recordBody:][:d.bodyWidth], all[recordBody+d.bodyWidth:]}
}

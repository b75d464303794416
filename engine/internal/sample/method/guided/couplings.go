package guided

import (
	"math"

	"weiss/engine/internal/sample/kernel"
	"weiss/engine/internal/sample/noise"
)

// A classField finds one channel's J·m for a complex m that is the same throughout each class. Where the
// sites of a class feel slightly different fields, it gives their mean. It is for one goroutine.
type classField struct {
	re, im []kernel.Vec // the result, for each class

	classes *Classes
	tier    *kernel.Tier
	table   []int32 // J between classes, for Tier.Sparse; nil where the sum over sites is quicker

	overSites             *noise.Field
	siteMeans, siteFields []kernel.Vec
}

// classCouplings returns J between classes as a table for Tier.Sparse, which reads the real parts of
// interleaved means. It returns nil if that table would be slower than the channel's own sum over sites.
func classCouplings(channel *noise.Channel, c *Classes, tier *kernel.Tier) []int32 {
	const mostEntriesPerSite = 8 // about what the sum over sites costs for each
	f := newClassField(channel, c, tier, nil)
	rows := make([][]int32, c.count()) // pairs of an offset and a coupling
	means := kernel.Aligned[kernel.Vec](2 * c.count())
	entries := 0
	for first := 0; first < c.count(); first += kernel.Lanes {
		lanes := min(kernel.Lanes, c.count()-first)
		clear(means)
		for lane := range lanes { // each lane asks what one class does to the others
			means[2*(first+lane)][lane] = 1
		}
		f.sumOverSites(f.re, means)

		for class := range rows {
			for lane, coupling := range f.re[class][:lanes] {
				if coupling != 0 {
					offset := int32(2 * (first + lane) * kernel.VecBytes)
					rows[class] = append(rows[class], offset, int32(math.Float32bits(coupling)))
					entries++
				}
			}
		}
		if entries > mostEntriesPerSite*len(c.Of) {
			return nil
		}
	}
	return sparseTable(rows)
}

// sparseTable joins rows, each after its number of pairs.
func sparseTable(rows [][]int32) (table []int32) {
	for _, row := range rows {
		table = append(table, int32(len(row)/2))
		table = append(table, row...)
	}
	return table
}

func newClassField(channel *noise.Channel, c *Classes, tier *kernel.Tier, table []int32) *classField {
	f := &classField{
		re:      kernel.Aligned[kernel.Vec](c.count()),
		im:      kernel.Aligned[kernel.Vec](c.count()),
		classes: c,
		tier:    tier,
		table:   table,
	}
	if table == nil {
		f.overSites = channel.NewField(tier, sameSite)
		f.siteMeans = kernel.Aligned[kernel.Vec](len(c.Of))
		f.siteFields = kernel.Aligned[kernel.Vec](len(c.Of))
	}
	return f
}

// set takes the real and the imaginary part of m for each class in turn.
func (f *classField) set(means []kernel.Vec) {
	if f.table == nil {
		f.sumOverSites(f.re, means)
		f.sumOverSites(f.im, means[1:])
		return
	}
	f.tier.Sparse(f.re, means, f.table)
	f.tier.Sparse(f.im, means[1:], f.table)
}

// sumOverSites reads every other element of means.
func (f *classField) sumOverSites(field, means []kernel.Vec) {
	for site, class := range f.classes.Of {
		f.siteMeans[site] = means[2*class]
	}
	f.overSites.Sum(f.siteFields, f.siteMeans)

	clear(field)
	for site, class := range f.classes.Of {
		share := f.overSites.Scale / float32(f.classes.size[class])
		for lane, value := range &f.siteFields[site] {
			field[class][lane] += share * value
		}
	}
}

// meanFieldRate returns the largest field |J·m| that the mean site feels from spins that are all alike.
func (m *Method) meanFieldRate() float64 {
	spins := kernel.Aligned[kernel.Vec](m.Model.Sites)
	fields := kernel.Aligned[kernel.Vec](m.Model.Sites)
	for site := range spins {
		spins[site][0] = 0.5
	}

	total := 0.0
	for _, channel := range m.Channels {
		field := channel.NewField(m.Tier, sameSite)
		field.Sum(fields, spins)
		for site := range fields {
			total += math.Abs(float64(field.Scale * fields[site][0]))
		}
	}
	return total / float64(m.Model.Sites)
}

package sector

// source stands for coeff·values[order[i]] in row i of a block.
type source struct {
	values *block
	order  *order
	coeff  float64
}

// addSourcesGo adds all the sources to the rows. It is the plain Go twin of addSources, where most of the time of a
// BlockOperator goes. It takes four sources at a time, so that each row is stored less often.
func addSourcesGo(rows *block, sources []source) {
	for ; len(sources) >= 4; sources = sources[4:] {
		a, b, c, d := sources[0], sources[1], sources[2], sources[3]
		for i := range rows {
			rows[i] += scale(a.coeff, a.values[a.order[i]]) + scale(b.coeff, b.values[b.order[i]]) +
				(scale(c.coeff, c.values[c.order[i]]) + scale(d.coeff, d.values[d.order[i]]))
		}
	}
	for _, s := range sources {
		for i := range rows {
			rows[i] += scale(s.coeff, s.values[s.order[i]])
		}
	}
}

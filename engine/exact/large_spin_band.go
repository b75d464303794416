package exact

// band is a square matrix whose entries lie within reach of the diagonal. gonum's mat has only real ones.
type band struct {
	size, reach int
	entries     []complex128 // 2·reach + 1 for each row, with the diagonal in the middle
}

func newBand(size, reach int) band {
	return band{size: size, reach: reach, entries: make([]complex128, size*(2*reach+1))}
}

// offset returns where a row's entry in column 0 would be.
func (b band) offset(row int) int { return 2*b.reach*row + b.reach }

func (b band) at(row, column int) *complex128 { return &b.entries[b.offset(row)+column] }

// columns returns the range [first, end) of a row's entries.
func (b band) columns(row int) (first, end int) {
	return max(0, row-b.reach), min(b.size, row+b.reach+1)
}

func (b band) ApplyRows(dst, src []complex128, firstRow int) {
	for i := range dst {
		first, end := b.columns(firstRow + i)
		entries := b.entries[b.offset(firstRow+i):]
		var sum complex128
		for column := first; column < end; column++ {
			sum += entries[column] * src[column]
		}
		dst[i] = sum
	}
}

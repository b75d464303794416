package main

func wignerKernels() []kernel {
	return []kernel{
		{
			name: "Precess",
			parameters: "spins []Bloch, means []Vec, field []Vec, imaginary []Vec, " +
				"rotations []Rotation, halfTurns []float32",
			describe: precess,
		},
	}
}

func precess(p *program) {
	spins := p.Vectors("spins", blochSize)
	means := p.Vectors("means", complexSize)
	pointers, field := p.complexField(givenField)
	rotations := p.Scalars("rotations", rotationSize)
	halfTurns := p.Scalars("halfTurns", sameForAllSites)

	p.Each(p.Len("spins"), append(pointers, spins, means, rotations), func() {
		for _, group := range []int{realPart, imaginaryPart} {
			turn := p.Polar(p.Mul(field(group), p.Uniform(halfTurns, 0)), func() value { return p.Const(1) })
			across := complexValue{re: p.Load(spins, blochX+group), im: p.Load(spins, blochY+group)}
			across = p.ConjTimes(turn, across)
			z := p.Load(spins, blochZ+group)

			for axis, place := range []int{axisX: blochX, axisY: blochY, axisZ: blochZ} {
				element := func(column int) value { return p.Load(rotations, rotationRowSize*axis+column) }
				sum := p.Mul(across.re, element(axisX))
				sum = p.MulAdd(across.im, element(axisY), sum)
				sum = p.MulAdd(z, element(axisZ), sum)
				p.Store(spins, place+group, sum)
				if axis == axisZ {
					p.Store(means, group, p.Mul(sum, p.Const(0.5)))
				}
			}
		}
	})
}

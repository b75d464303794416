package spin

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Number stands for n = Sᶻ + ½ in a product as it is written. [Expand] takes it out, and nothing
// else accepts it.
const Number = Z + 1

// mostNumbers limits the n's in a product, each of which doubles its terms.
const mostNumbers = 8

// ParseProduct reads a lower-case product such as "sx1*sy4" or "n0*n3" on the given number of sites.
func ParseProduct(text string, sites int) ([]Factor, error) {
	numbers := strings.Count(text, "*n")
	if strings.HasPrefix(text, "n") {
		numbers++
	}
	if numbers > mostNumbers {
		return nil, fmt.Errorf("a product takes at most %d n's", mostNumbers)
	}

	var factors []Factor
	seen := map[int]bool{}
	for word := range strings.SplitSeq(text, "*") {
		factor, ok := parseFactor(word)
		if !ok {
			return nil, fmt.Errorf("%q is not a spin operator such as sz0", word)
		}
		if factor.Site >= sites {
			return nil, fmt.Errorf("%s is past the last site, %d", word, sites-1)
		}
		if seen[factor.Site] {
			return nil, fmt.Errorf("site %d appears twice; a product takes each site once", factor.Site)
		}
		seen[factor.Site] = true
		factors = append(factors, factor)
	}
	return factors, nil
}

func parseFactor(word string) (Factor, bool) {
	for axis, name := range factorNames {
		if digits, ok := strings.CutPrefix(word, name); ok {
			site, err := strconv.ParseUint(digits, 10, 31) // 31 bits fit any int
			return Factor{Site: int(site), Axis: Axis(axis)}, err == nil
		}
	}
	return Factor{}, false
}

var factorNames = [...]string{X: "sx", Y: "sy", Z: "sz", Number: "n"}

// Name returns the factor as ParseProduct reads it.
func (f Factor) Name() string { return factorNames[f.Axis] + strconv.Itoa(f.Site) }

// Expand writes a product in terms of S, the longest term first. Each spin in it stands for unit·S,
// and each Number for Sᶻ + ½.
func Expand(product []Factor, unit float64) []Term {
	terms := []Term{{Coeff: 1}}
	for _, factor := range product {
		for i, term := range terms {
			if factor.Axis == Number {
				half := Term{Coeff: term.Coeff / 2, Factors: slices.Clone(term.Factors)}
				terms = append(terms, half)
				terms[i].Factors = append(term.Factors, Factor{Site: factor.Site, Axis: Z})
			} else {
				terms[i].Coeff *= unit
				terms[i].Factors = append(term.Factors, factor)
			}
		}
	}
	return terms
}

package spin

import (
	"fmt"
	"strconv"
	"strings"
)

// ParseProduct reads a lower-case product such as "sx1*sy4" on the given number of sites.
func ParseProduct(text string, sites int) ([]Factor, error) {
	var factors []Factor
	seen := map[int]bool{}
	for word := range strings.SplitSeq(text, "*") {
		if len(word) < 3 || word[0] != 's' || word[1] < 'x' || word[1] > 'z' {
			return nil, fmt.Errorf("%q is not a spin operator such as sz0", word)
		}
		site, err := strconv.ParseUint(word[2:], 10, 31)
		if err != nil {
			return nil, fmt.Errorf("%q is not a spin operator such as sz0", word)
		}
		factor := Factor{Site: int(site), Axis: AxisOf(word[1])}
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

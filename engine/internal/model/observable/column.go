package observable

import (
	"math"

	"weiss/engine/internal/model/spin"
)

// Product is the kind of a [Column] such as sz0 or sx1*sy4. It is no word of the name, and [Parse] never gives it.
const Product Kind = "product"

// Column is the parts of a name that a user can see, for those who write it in another notation.
type Column struct {
	Kind  Kind
	Axes  string // x, y, z or n for each operator
	Sites []int  // of each operator of a Product
	Shell int    // as in a [Name]
}

// ParseColumn takes apart the name of a column, or of a family of columns. It returns the zero Column for a name
// that has no parts, such as mx or that of a derived column.
func ParseColumn(text string) Column {
	if name, takesAxes := Parse(text); takesAxes && !name.IsInternal() {
		return Column{Kind: name.Kind, Axes: name.letters(), Shell: name.Shell}
	}

	factors, err := spin.ParseProduct(text, math.MaxInt)
	if err != nil {
		return Column{}
	}
	product := Column{Kind: Product}
	for _, factor := range factors {
		product.Axes += letterOf(factor.Axis)
		product.Sites = append(product.Sites, factor.Site)
	}
	return product
}

package paired

import (
	"math"
	"slices"

	"weiss/engine/internal/sample/method"
)

// An option is one size of tile that the tuner may choose.
type option struct {
	*system
	tile  int     // as in the settings
	noise float64 // that it leaves, as a share of what single spins have; see tiling.Tiling.Noise
	cost  float64 // of a step, against that of single spins with few neighbours
}

// tileOptions returns the size that the settings give, or else rising sizes that each leave clearly less noise.
func tileOptions(setup *method.Setup) ([]option, error) {
	const mostNoiseLeft = 0.85 // of the size before; less of a gain is lost in the pilots' own noise
	s := setup.Settings
	single := newOption(singleSpins(setup), 1, 1)
	if s.Tile == 1 || hasGaugeAlone(s) {
		return []option{single}, nil
	}

	graph := couplingGraph(setup)
	if s.Tile > 1 {
		sys, err := tiledSystem(setup, graph, s.Tile)
		return []option{newOption(sys, s.Tile, 1)}, err
	}

	options := []option{single}
	wholeNoise := graph.Tilings(1)[0].Noise
	for _, tile := range []int{2, 4, 6, 8} {
		if 2*tile > setup.Model.Sites { // such a system is one for an exact solver
			break
		}
		sys, err := tiledSystem(setup, graph, tile)
		if err != nil || sys.tiles == nil || !sys.isQuickToFactor() {
			continue
		}
		next := newOption(sys, tile, sys.tiles.Noise/wholeNoise)
		if next.noise < mostNoiseLeft*options[len(options)-1].noise {
			options = append(options, next)
		}
	}
	return options, nil
}

// newOption estimates the cost from the times of whole runs on rings, squares and cubes of 64 to 216 sites. Tiles of
// 2, 4, 6 and 8 sites took about 1.6, 2.1, 5 and 19 times as long as single spins.
func newOption(sys *system, tile int, noise float64) option {
	const (
		ofTiles, forEachTurn = 1.1, 0.06 // a turn is one site's work on one amplitude
		ofSingles            = 0.75      // less their noise
		forNoise             = 1.0 / 135 // for each unit of its work
		// So many amplitudes leave the last cache, and take twice as long.
		cachedAmplitudes = 50_000
	)
	o := option{system: sys, tile: tile, noise: noise, cost: ofSingles}
	if sys.tiles != nil {
		o.cost = ofTiles
		for _, sites := range sys.tiles.Tiles {
			o.cost += forEachTurn * float64(len(sites)<<len(sites)) / float64(len(sys.tiles.TileOf))
		}
		o.cost *= 1 + float64(sys.tiles.Amplitudes())/cachedAmplitudes
	}
	for _, channel := range sys.noisy {
		o.cost += forNoise * channel.Work() / float64(len(sys.noisy))
	}
	return o
}

// likelyReach is in units of that of single spins. The power fits rings, squares and cubes to within 15%.
func (o option) likelyReach() float64 {
	const power, leastNoise = -0.2, 1e-6
	return math.Pow(max(o.noise, leastNoise), power)
}

// Past this cost, the wait itself begins to count. Tiles of six sites stay below it on small lattices.
const patience = 6

// price is how much further a size must reach than single spins, to be worth its cost. Ten times the cost must give
// 12%. More samples would give only 4%, but a user can add those.
func (o option) price() float64 {
	const power, impatientPower = 0.05, 0.15
	return math.Pow(o.cost, power) * math.Pow(max(1, o.cost/patience), impatientPower)
}

// firstOption returns the place of the one to try first. It leans to the cheaper, since pilots then go up the sizes.
func firstOption(options []option) int {
	merits := make([]float64, len(options))
	for i, o := range options {
		merits[i] = o.likelyReach() / (o.price() * o.price())
	}
	return slices.Index(merits, slices.Max(merits))
}

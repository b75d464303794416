package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// clusters returns the sets of sites that bonds connect, and each site's index in its set.
func (c *Channel) clusters() (clusters [][]int, indexOf []int) {
	partners := make([][]int, len(c.Axes))
	for _, b := range c.bonds {
		partners[b.sites[0]] = append(partners[b.sites[0]], b.sites[1])
		partners[b.sites[1]] = append(partners[b.sites[1]], b.sites[0])
	}

	indexOf = make([]int, len(c.Axes))
	isTaken := make([]bool, len(c.Axes))
	for first := range partners {
		if isTaken[first] {
			continue
		}
		cluster := []int{first}
		isTaken[first] = true
		for done := 0; done < len(cluster); done++ {
			for _, partner := range partners[cluster[done]] {
				if !isTaken[partner] {
					isTaken[partner] = true
					cluster = append(cluster, partner)
				}
			}
		}
		slices.Sort(cluster)
		for index, site := range cluster {
			indexOf[site] = index
		}
		clusters = append(clusters, cluster)
	}
	return clusters, indexOf
}

func (c *Channel) largestCluster() (sites int) {
	clusters, _ := c.clusters()
	for _, cluster := range clusters {
		sites = max(sites, len(cluster))
	}
	return sites
}

// clusterBlocks returns J with a patch for each cluster.
func (c *Channel) clusterBlocks() (blocks stage) {
	clusters, indexOf := c.clusters()
	matrixOf := make([]*mat.SymDense, len(c.Axes))
	for _, cluster := range clusters {
		matrix := mat.NewSymDense(len(cluster), nil)
		blocks = append(blocks, patchOn(cluster, matrix))
		for _, site := range cluster {
			matrixOf[site] = matrix
		}
	}
	for _, b := range c.bonds {
		matrixOf[b.sites[0]].SetSym(indexOf[b.sites[0]], indexOf[b.sites[1]], b.j)
	}
	return blocks
}

// factorGraph diagonalises each cluster numerically.
func (c *Channel) factorGraph() error {
	found, err := modesOf(c.clusterBlocks(), len(c.Axes))
	if err != nil {
		return err
	}
	c.factorModes(found, 1, c.Largest(), nil)
	return nil
}

// modes are the eigenvectors of some blocks, with an eigenvalue for each element.
type modes struct {
	vectors stage
	values  []float64
}

func modesOf(blocks stage, elements int) (modes, error) {
	found := modes{values: make([]float64, elements)}
	for _, block := range blocks {
		values, vectors, err := diagonalise(block.matrix)
		if err != nil {
			return modes{}, err
		}
		found.vectors = append(found.vectors, patchOn(block.from, vectors))
		for i, value := range values {
			found.values[block.from[i]] = value
		}
	}
	return found, nil
}

// factorModes takes O = U·V·√Λ, where J = size·U·V Λ Vᵀ·Uᵀ, and U is some stages. largest is the scale of Λ.
func (c *Channel) factorModes(found modes, size, largest float64, toSites []stage) {
	places := slices.Repeat([]int{noPlace}, parts*len(c.Axes))
	for mode, value := range found.values {
		if !isZeroMode(value, largest) {
			eigenvalue := value * size
			c.Nu[mode] = math.Abs(eigenvalue)
			places[parts*mode+partOf(eigenvalue)] = c.addNormal(math.Sqrt(math.Abs(eigenvalue)))
		}
	}
	c.endNormals()

	stages := append([]stage{found.vectors}, toSites...)
	c.addStages(stages, placement{vectors: parts, places: places})
	// The terms that ν would have between two functions of U cancel, by the symmetry that chose those.
	for _, s := range stages {
		c.Nu = s.squared(c.Nu)
	}
}

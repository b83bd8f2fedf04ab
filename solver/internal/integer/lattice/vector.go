package lattice

import (
	"math"
	"math/big"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// exactLimit is a size below which floats add and multiply integers exactly, with room to spare.
const exactLimit = 1 << 51

// floatLimit is a size whose square is still a float.
const floatLimit = 1e150

// vector is an immutable vector of integers. While they are small, the floats
// are the integers and exact is nil.
type vector struct {
	approx  []float64
	exact   []num.Int
	largest float64
}

func newVector(exact []num.Int) vector {
	v := vector{approx: make([]float64, len(exact))}
	for i, x := range exact {
		v.approx[i] = x.Float64()
	}
	if v.largest = largest(v.approx); v.largest >= exactLimit {
		v.exact = exact
	}
	return v
}

func largest(xs []float64) float64 {
	most := 0.0
	for _, x := range xs {
		if x = math.Abs(x); x > most {
			most = x
		}
	}
	return most
}

func (v vector) at(i int) num.Int {
	if v.exact != nil {
		return v.exact[i]
	}
	return num.NewInt(int64(v.approx[i]))
}

func (v vector) form() linear.Form {
	var f linear.Form
	for i, x := range v.approx {
		if x != 0 {
			f = append(f, linear.Entry{Var: linear.Var(i), Coef: v.at(i)})
		}
	}
	return f
}

// whole returns a finite float that has no fraction.
func whole(x float64) num.Int {
	if math.Abs(x) < 1<<62 {
		return num.NewInt(int64(x))
	}
	return num.FromFloat(x).Num()
}

// combine returns the exact sum of vectors with whole coefficients, and adds its effort to work.
func combine(vectors []vector, coefs []float64, work *int64) vector {
	bound, count, last := 0.0, 0, 0
	for j, c := range coefs {
		if c != 0 {
			bound, count, last = bound+math.Abs(c)*vectors[j].largest, count+1, j
		}
	}
	if count == 1 && coefs[last] == 1 {
		return vectors[last]
	}
	size := len(vectors[0].approx)
	if bound < exactLimit {
		sum := make([]float64, size)
		for j, c := range coefs {
			if c != 0 {
				addScaled(sum, c, vectors[j].approx)
			}
		}
		*work += flops((count+4)*size) + 10
		return vector{approx: sum, largest: largest(sum)}
	}
	return combineWide(vectors, coefs, work)
}

// combineWide is combine for when some entries need more than floats.
func combineWide(vectors []vector, coefs []float64, work *int64) vector {
	sum := make([]num.Int, len(vectors[0].approx))
	var factor, entry, product big.Int
	for i := range sum {
		small, bound := 0.0, 0.0
		for j, c := range coefs {
			term := c * vectors[j].approx[i]
			small, bound = small+term, bound+math.Abs(term)
		}
		if *work += flops(3 * len(coefs)); bound < exactLimit {
			sum[i] = num.NewInt(int64(small))
			continue
		}
		total := new(big.Int)
		for j, c := range coefs {
			if c != 0 && vectors[j].approx[i] != 0 {
				total.Add(total, product.Mul(whole(c).View(&factor), vectors[j].at(i).View(&entry)))
				*work += 3
			}
		}
		sum[i] = num.IntFromBig(total)
		*work += 20
	}
	return newVector(sum)
}

// deferred is a combination of vectors that is worked out when it is first needed.
type deferred struct {
	parts []*deferred // nil once value is set
	coefs []float64
	value vector
}

func (d *deferred) force(work *int64) vector {
	if d.parts != nil {
		var vectors []vector
		var coefs []float64
		for j, c := range d.coefs {
			if c != 0 {
				vectors, coefs = append(vectors, d.parts[j].force(work)), append(coefs, c)
			}
		}
		*d = deferred{value: combine(vectors, coefs, work)}
	}
	return d.value
}

// flops returns the work of n multiply-adds in a dense loop.
func flops(n int) int64 { return int64(n/12 + 1) }

// addScaled adds k*x to y. The conversion forbids fusing, so all machines round alike.
func addScaled(y []float64, k float64, x []float64) {
	x = x[:len(y)]
	i := 0
	for ; i+4 <= len(y); i += 4 {
		a, b := y[i:i+4:i+4], x[i:i+4:i+4]
		a[0] += float64(k * b[0])
		a[1] += float64(k * b[1])
		a[2] += float64(k * b[2])
		a[3] += float64(k * b[3])
	}
	for ; i < len(y); i++ {
		y[i] += float64(k * x[i])
	}
}

func dot(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	i := 0
	for ; i+4 <= len(x); i += 4 {
		a, b := x[i:i+4:i+4], y[i:i+4:i+4]
		s0 += float64(a[0] * b[0])
		s1 += float64(a[1] * b[1])
		s2 += float64(a[2] * b[2])
		s3 += float64(a[3] * b[3])
	}
	for ; i < len(x); i++ {
		s0 += float64(x[i] * y[i])
	}
	return s0 + s1 + s2 + s3
}

// matrix returns count zero vectors of a length, in one block.
func matrix(count, length int) [][]float64 {
	block, rows := make([]float64, count*length), make([][]float64, count)
	for i := range rows {
		rows[i] = block[i*length : (i+1)*length : (i+1)*length]
	}
	return rows
}

package difference

// junctions tells which nodes have candidates to two others or more. No shortest path leads through
// any other node, such as a variable that is only compared with constants, so a matrix leaves those out.
type junctions struct {
	neighbours []Node // by node: the only one, or several; the node itself if there is none
	count      int
}

const several Node = -1

func (j *junctions) has(x Node) bool { return j.neighbours[x] == several }

// resize adds nodes, or drops the newest. One that has lost a neighbour may stay a junction.
func (j *junctions) resize(nodes int) {
	for x := Node(nodes); int(x) < len(j.neighbours); x++ {
		if j.has(x) {
			j.count--
		}
	}
	for j.neighbours = j.neighbours[:min(nodes, len(j.neighbours))]; len(j.neighbours) < nodes; {
		j.neighbours = append(j.neighbours, Node(len(j.neighbours)))
	}
}

// link notes that x has a candidate to y, and reports whether that makes x a junction.
func (j *junctions) link(x, y Node) bool {
	switch j.neighbours[x] {
	case several, y:
		return false
	case x:
		j.neighbours[x] = y
		return false
	}
	j.neighbours[x] = several
	j.count++
	return true
}

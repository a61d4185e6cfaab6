package primavera

import (
	"cmp"
	"slices"

	"github.com/paysched/paysched/formats/internal/schedule"
	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
)

// longestCode keeps long codes from being repeated in every node under them.
const longestCode = 200

// readWBS makes a package of each node of the project, in P6's order.
func (r *reader) readWBS() {
	var nodes []record
	order := make(map[string]float64)
	for _, node := range r.tables["PROJWBS"] {
		id, project := node.get("wbs_id"), node.get("proj_id")
		r.parentOf[id] = node.get("parent_wbs_id")
		isOurs := project == "" || project == r.project.get("proj_id")
		if isOurs && id != "" && r.packages[id] == nil {
			r.packages[id] = &schedule.Package{Name: node.get("wbs_name")}
			order[id], _ = text.Number(node.get("seq_num"), '.') // a bad one only loses its place
			nodes = append(nodes, node)
		}
	}
	slices.SortStableFunc(nodes, func(a, b record) int { return cmp.Compare(order[a.get("wbs_id")], order[b.get("wbs_id")]) })

	rows := make(map[*schedule.Package]record, len(nodes))
	for _, node := range nodes {
		p := r.packages[node.get("wbs_id")]
		rows[p] = node
		if !isProjectNode(node) {
			p.Parent = r.packages[node.get("parent_wbs_id")]
		}
		r.out.Packages = append(r.out.Packages, p)
	}
	for _, p := range r.out.Packages {
		r.setCode(p, rows)
		if r.file.Failed() {
			return
		}
	}
}

func isProjectNode(node record) bool { return node.get("proj_node_flag") == "Y" }

// setCode joins the codes from the top down, as P6 shows them after the project's id.
func (r *reader) setCode(p *schedule.Package, rows map[*schedule.Package]record) {
	own := rows[p]
	depth := 0
	for above := p; above != nil; above = above.Parent {
		depth++
		if above.Parent == p {
			own.fault(r.file, "parent_wbs_id", "the WBS node %s lies within itself", text.Quote(cmp.Or(p.Name, own.get("wbs_id"))))
			return
		}
		if depth > source.MaxDepth {
			own.fault(r.file, "parent_wbs_id", "the WBS above %s is circular, or deeper than the limit of %d levels",
				text.Quote(cmp.Or(p.Name, own.get("wbs_id"))), source.MaxDepth)
			return
		}
		node := rows[above]
		code := cmp.Or(node.get("wbs_short_name"), node.get("wbs_id"))
		if above == p {
			p.Code = code
		} else if !isProjectNode(node) && len(code)+len(p.Code) < longestCode {
			p.Code = code + "." + p.Code
		}
	}
	if project := r.project.get("proj_short_name"); project != "" && len(project) < longestCode {
		p.Alias = project + "." + p.Code
	}
}

// isUnder goes by ids, as a file may leave out the rows of nodes that it refers to.
func (r *reader) isUnder(node, top string) bool {
	for depth := 0; node != top && node != "" && depth < source.MaxDepth; depth++ {
		node = r.parentOf[node]
	}
	return node == top
}

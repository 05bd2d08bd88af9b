package resources

import (
	"sync"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
	"github.com/rateplan/terraform-provider-rateplan/internal/vendors"
)

// Run is what the resources of one plan or apply share. Terraform shows a provider one resource at
// a time, so anything that concerns two of them is noted here.
type Run struct {
	*vendors.Clients

	mu sync.Mutex
	// held has the charges in the state, for the price guard to compare a successor with.
	held map[string]*catalog.Object
	// kept and created have the names in use by resources that stay, and by new ones.
	kept, created map[nameKey]bool
}

// nameKey is a name within the scope in which it must be unique.
type nameKey struct {
	kind           catalog.Kind
	parentID, name string
}

func nameOf(o *catalog.Object) nameKey { return nameKey{o.Kind, o.ParentID(), o.Name()} }

// NewRun starts a plan or apply.
func NewRun(clients *vendors.Clients) *Run {
	return &Run{Clients: clients, held: map[string]*catalog.Object{}, kept: map[nameKey]bool{}, created: map[nameKey]bool{}}
}

func (r *Run) guarded() bool {
	return r.Settings.Zuora.MaxPriceChange != nil || r.Settings.Zuora.GuardUnknown
}

func (r *Run) hold(o *catalog.Object) {
	if o.Kind != catalog.Charge || !r.guarded() {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.held[o.ID] = o
}

// predecessor returns the charge in the state that a new one takes the place of: the one with the
// id if that is known, or else, as for a tainted charge, one with its name in its plan.
func (r *Run) predecessor(id string, successor *model) *catalog.Object {
	r.mu.Lock()
	defer r.mu.Unlock()
	if id != "" || successor.flag(allowDuplicateName) {
		return r.held[id]
	}
	for _, o := range r.held {
		if nameOf(o) == nameOf(successor.Object) {
			return o
		}
	}
	return nil
}

// declare notes a resource's name, and reports whether a new resource and one that stays share it.
func (r *Run) declare(o *catalog.Object, isNew bool) (clash bool) {
	if o.Name() == "" || o.Kind != catalog.Product && o.ParentID() == "" {
		return false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if isNew {
		r.created[nameOf(o)] = true
	} else {
		r.kept[nameOf(o)] = true
	}
	return r.created[nameOf(o)] && r.kept[nameOf(o)]
}

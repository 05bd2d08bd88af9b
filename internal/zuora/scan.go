package zuora

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
	"github.com/rateplan/terraform-provider-rateplan/internal/transport"
)

// listing is the raw material of a scan. Object Query lists the objects, with their fields and
// tiers. The v1 lists add custom fields, external ids and discount targets.
type listing struct {
	mu      sync.Mutex
	objects map[catalog.Kind][]record
	v1      map[string]v1Record
}

type v1Record struct {
	kind catalog.Kind
	record
}

func newListing() *listing {
	return &listing{objects: map[catalog.Kind][]record{}, v1: map[string]v1Record{}}
}

// scan reads the whole catalog. Its plans have no active currencies.
func (r reader) scan(ctx context.Context) (*catalog.Catalog, error) {
	l := newListing()
	group, groupCtx := errgroup.WithContext(ctx)
	for _, kind := range catalog.Kinds {
		group.Go(func() error {
			_, err := r.list(groupCtx, l, kind, "")
			return err
		})
	}
	group.Go(func() error {
		products, err := r.v1List(groupCtx, "/v1/catalog/products", "products", nestedVersion)
		if err != nil {
			return err
		}
		return l.addV1(catalog.Product, products)
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return r.assemble(ctx, l)
}

// scanProducts reads some products and all that is below them, at a request for each plan.
func (r reader) scanProducts(ctx context.Context, ids []string) (*catalog.Catalog, error) {
	l := newListing()
	err := each(ctx, ids, func(ctx context.Context, id string) error {
		l.v1Of(catalog.Product, id, nil)
		plans, err := r.list(ctx, l, catalog.RatePlan, id)
		if err != nil {
			return err
		}
		return each(ctx, plans, func(ctx context.Context, plan record) error {
			_, err := r.list(ctx, l, catalog.Charge, plan.id())
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	return r.assemble(ctx, l)
}

// list adds the objects of a kind, or those under one parent.
func (r reader) list(ctx context.Context, l *listing, kind catalog.Kind, parentID string) ([]record, error) {
	field := ""
	if parentID != "" {
		field = kind.Field(kind.ParentPath()).Wire
	}
	records, err := r.objects(ctx, kind, field, parentID)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.objects[kind] = append(l.objects[kind], records...)
	return records, err
}

func (l *listing) v1Of(kind catalog.Kind, id string, r record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.v1[id] = v1Record{kind, r}
}

// addV1 indexes nested v1 records by id.
func (l *listing) addV1(kind catalog.Kind, records []record) error {
	childKey := map[catalog.Kind]string{catalog.Product: "productrateplans", catalog.RatePlan: "productrateplancharges"}[kind]
	for _, r := range records {
		children, err := r.records(childKey)
		if err != nil {
			return err
		}
		delete(r, childKey)
		l.v1Of(kind, r.id(), r)
		if err := l.addV1(kind.Child(), children); err != nil {
			return err
		}
	}
	return nil
}

// cutProducts returns the products with plans or charges that the nested list lacks. It stops at
// 300 of each, unmarked, and its pages shift when a product is edited.
func (l *listing) cutProducts() []string {
	var cut []string
	productOf := map[string]string{}
	for _, plan := range l.objects[catalog.RatePlan] {
		productOf[plan.id()] = plan.text("productId")
		if _, ok := l.v1[plan.id()]; !ok {
			cut = append(cut, productOf[plan.id()])
		}
	}
	for _, charge := range l.objects[catalog.Charge] {
		product, known := productOf[charge.text("productRatePlanId")]
		if _, ok := l.v1[charge.id()]; !ok && known {
			cut = append(cut, product)
		}
	}
	slices.Sort(cut)
	return slices.Compact(cut)
}

// assemble joins the two sources. An object that only one of them has is read by itself.
func (r reader) assemble(ctx context.Context, l *listing) (*catalog.Catalog, error) {
	err := each(ctx, l.cutProducts(), func(ctx context.Context, id string) error {
		plans, err := r.v1List(ctx, "/v1/products/"+url.PathEscape(id)+"/product-rate-plans", "productRatePlans", "")
		if err != nil {
			return err
		}
		return l.addV1(catalog.RatePlan, plans)
	})
	if err != nil {
		return nil, err
	}

	type job struct {
		kind      catalog.Kind
		id        string
		query, v1 record
		object    *catalog.Object
	}
	jobs := map[string]*job{}
	for id, v1 := range l.v1 {
		jobs[id] = &job{kind: v1.kind, id: id, v1: v1.record}
	}
	for kind, records := range l.objects {
		for _, query := range records {
			id := query.id()
			jobs[id] = &job{kind: kind, id: id, query: query, v1: l.v1[id].record}
		}
	}
	var pending []*job
	for _, j := range jobs {
		pending = append(pending, j)
	}
	err = each(ctx, pending, func(ctx context.Context, j *job) (err error) {
		if j.object, err = r.join(ctx, j.kind, j.id, j.query, j.v1); errors.Is(err, ErrNotFound) {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var objects []*catalog.Object
	for _, j := range pending {
		if j.object != nil {
			objects = append(objects, j.object)
		}
	}
	return catalog.NewCatalog(objects), nil
}

func (r reader) join(ctx context.Context, kind catalog.Kind, id string, query, v1 record) (*catalog.Object, error) {
	if query == nil || v1 == nil {
		if err := r.meter(ctx); err != nil {
			return nil, err
		}
		return r.Get(ctx, kind, id)
	}
	query.takeTenantFields(v1)
	query.takeV1(v1)
	tiers, err := r.tiers(ctx, query)
	if err != nil {
		return nil, err
	}
	return decodeObject(kind, query, tiers)
}

// each calls do for every item, several at a time, and stops at the first error.
func each[T any](ctx context.Context, items []T, do func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(transport.MaxConcurrency)
	for _, item := range items {
		group.Go(func() error { return do(ctx, item) })
	}
	return group.Wait()
}

package resources

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"github.com/rateplan/terraform-provider-rateplan/internal/catalog"
	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

// guardSuccessor compares a new charge with the one whose place it takes. Terraform does not say
// which that is for a tainted charge, so then it is the one in Zuora with the same name.
func (r *zuoraResource) guardSuccessor(ctx context.Context, want *model, replacedID string, diags *diag.Diagnostics) {
	if r.kind != catalog.Charge || !r.run.guarded() {
		return
	}
	before := r.run.heldCharge(replacedID)
	if before == nil && hasKnownName(want.Object) && !want.flag(allowDuplicateName) {
		var err error
		if before, err = r.namesake(ctx, want); err != nil {
			fail(diags, "apply the price guard to", want.Object, err)
		}
	}
	if before != nil {
		r.guardPrices(before, want, true, diags)
	}
}

// namesake returns nil if there is none, or if the tenant is not known yet.
func (r *zuoraResource) namesake(ctx context.Context, want *model) (*catalog.Object, error) {
	if r.run.Settings.Zuora.Unknown != "" {
		return nil, nil
	}
	client, err := r.run.Zuora()
	if err != nil {
		return nil, err
	}
	ctx, cancel := want.within(ctx, "read")
	defer cancel()
	found, err := client.Namesakes(ctx, want.Object)
	if err != nil || len(found) == 0 {
		return nil, err
	}
	return client.Read(ctx, catalog.Charge, found[0].ID)
}

// guardPrices enforces max_price_change_percent. An update with unknown prices is checked when it
// is planned again during apply. A replacement cannot wait: by then the old charge is gone.
func (r *zuoraResource) guardPrices(before *catalog.Object, want *model, replaces bool, diags *diag.Diagnostics) {
	if r.kind != catalog.Charge || !r.run.guarded() {
		return
	}
	var limit decimal.Decimal
	settings := r.run.Settings.Zuora
	if !settings.GuardUnknown {
		limit = *settings.MaxPriceChange
	}
	moves, undecided := catalog.Moves(before, want.Object, limit)
	if settings.GuardUnknown {
		moves, undecided = nil, undecided || moves != nil
	}

	for _, move := range moves {
		diags.AddAttributeError(pathOf(move.Location), "Price change exceeds the guard", fmt.Sprintf(
			"The %s price of %s would move %s, from %s to %s (%s). max_price_change_percent allows %s%%, and no move to or from zero.\n\n"+
				"If the new price is right, raise or unset max_price_change_percent for this run.",
			move.Currency, before, move.Size(), move.Old, move.New, move.Location, limit))
	}
	if undecided && replaces {
		diags.AddAttributeError(path.Root(catalog.PricesPath), "Price change cannot be checked", fmt.Sprintf(
			"The %s is to be replaced, and its new prices or max_price_change_percent are known only during apply, after the old "+
				"charge is gone.\n\nApply what they depend on first, with -target, or unset max_price_change_percent for this run.", before))
	}
}

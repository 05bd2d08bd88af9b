package catalog

import (
	"fmt"
	"strings"

	"github.com/rateplan/terraform-provider-rateplan/internal/decimal"
)

// Move is a price that changes by more than a limit allows.
type Move struct {
	// Location is that of the new price.
	Location
	Old, New Value
	// OldMeaning and NewMeaning differ if the number now stands for something else.
	OldMeaning, NewMeaning string
}

// Size words how far the price moves.
func (m Move) Size() string {
	switch {
	case m.OldMeaning != m.NewMeaning:
		return "from a " + m.OldMeaning + " to a " + m.NewMeaning
	case m.Old.number.IsZero():
		return "from zero"
	case m.New.number.IsZero():
		return "to zero"
	}
	percent := m.New.number.Sub(m.Old.number).Mul(hundred).Div(m.Old.number.Abs())
	return fmt.Sprintf("by %s%%", percent.Round(2))
}

// band is one amount of a price and the quantities that it is for: above floor, up to top.
type band struct {
	at                 Location
	amount, floor, top Value
	// format is set on a tier.
	format Value
}

// Moves returns the prices of before that after moves by more than limit percent, or to or from
// zero. undecided is true if an unknown value kept a price from being compared. A currency that
// only one side has is no move.
func Moves(before, after *Object, limit decimal.Decimal) (moves []Move, undecided bool) {
	if after.PricesUnknown {
		return nil, len(before.Prices) > 0
	}
	for _, currency := range before.Prices.Currencies() {
		price, ok := after.Prices[currency]
		if !ok {
			continue
		}
		undecided = undecided || price.TiersUnknown
		old, now := before.Prices[currency].bands(currency), price.bands(currency)
		for j, b := range now {
			for i, a := range old {
				// Once tiers are added or removed, positions say nothing, so quantities pair them.
				paired := i == j
				if len(old) != len(now) {
					paired = a.overlaps(b) && !price.TiersUnknown
					undecided = undecided || b.floor.IsUnknown() || b.top.IsUnknown()
				}
				was, is := a.meaning(b), b.meaning(a)
				switch {
				case !paired:
				case b.amount.IsUnknown() || b.format.IsUnknown():
					undecided = true
				case exceeds(a.amount.number, b.amount.number, limit) || was != is && !a.amount.number.IsZero():
					moves = append(moves, Move{b.at, a.amount, b.amount, was, is})
				}
			}
		}
	}
	return moves, undecided
}

func (p Price) bands(currency string) []band {
	var bands []band
	floor, at := Int(0), Location{Currency: currency}
	for i, t := range p.Tiers {
		bands = append(bands, band{Location{priceName, currency, i + 1}, t.Price, floor, t.EndingUnit, t.Format.Or(PriceFormat.Default)})
		floor = t.EndingUnit
	}
	tree := p.tree()
	for _, f := range amountFields {
		if amount := tree.Get(f.Path); !amount.IsNull() {
			bands = append(bands, band{at: at.at(f.Path), amount: amount, floor: floor})
		}
	}
	return bands
}

// meaning words what a's amount is, as far as that can differ from what other's is.
func (a band) meaning(other band) string {
	switch {
	case a.at.Path == discountAmountName || a.at.Path == discountPercentageName:
		return strings.ReplaceAll(a.at.Path, "_", " ")
	case a.format.IsKnown() && other.format.IsKnown():
		return a.format.text + " price"
	}
	return priceName
}

func (a band) overlaps(b band) bool {
	return (a.top.IsNull() || less(b.floor, a.top)) && (b.top.IsNull() || less(a.floor, b.top))
}

func exceeds(old, now, limit decimal.Decimal) bool {
	if old.IsZero() || now.IsZero() {
		return !old.Equal(now)
	}
	return now.Sub(old).Abs().Mul(hundred).Cmp(limit.Mul(old.Abs())) > 0
}

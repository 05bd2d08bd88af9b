package focus

import (
	"errors"
	"sync/atomic"
)

// collector is the sink that runs the query over one goroutine's share of a file.
type collector struct {
	layout *layout
	table  *table
	row    [][]byte

	kept    *atomic.Int64 // Records so far, over all collectors and files.
	records []partRecord
	undated bool // Some record has a date that could not be settled.
}

type partRecord struct {
	part int
	Record
}

func (c *collector) add(part int, cells [][]byte) error {
	for slot, column := range c.layout.slots {
		if column >= 0 {
			c.row[slot] = cells[column]
		}
	}
	keep, err := c.table.add(c.row)
	if err != nil && errors.Is(err, ErrTooManyGroups) {
		return fileError{err}
	}
	if !keep || !c.table.plan.IncludeRecords {
		return err
	}
	if c.kept.Add(1) > MaxRecords {
		return fileError{ErrTooManyRecords}
	}
	record, err := c.record(cells)
	c.records = append(c.records, partRecord{part, record})
	return err
}

func (c *collector) record(cells [][]byte) (Record, error) {
	var record Record
	for i, cell := range cells {
		f := &c.layout.fields[i]
		// No sum depends on this date, or table.add would have refused it. So keep it, unread.
		if err := record.set(f, cell, c.table.notation); errors.Is(err, errAmbiguousDate) {
			record.setOther(f.name, cell)
			c.undated = true
		} else if err != nil {
			return Record{}, &cellError{f.name, err}
		}
	}
	for key, other := range standIns {
		if record.values != nil && record.lookup(key) == "" {
			record.values[columnIndex[key]], _ = record.Text(other)
		}
	}
	return record, nil
}

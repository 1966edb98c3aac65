package measure

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Condition compares one of a frame's [Values] with a level. The zero Condition never holds.
type Condition struct {
	name, comparison string
	level            float64
}

// ParseCondition reads text such as "edges>0.05": edges, mean, peak or focus, then >, >=, < or <=,
// then a number. Letter case and spaces do not matter, and edges also takes a percentage.
func ParseCondition(text string) (Condition, error) {
	c, err := parseCondition(strings.ToLower(text))
	if err != nil {
		return Condition{}, fmt.Errorf("condition %q: %w", text, err)
	}
	return c, nil
}

func parseCondition(text string) (Condition, error) {
	const signs = "<>=!"
	at := strings.IndexAny(text, signs)
	if at < 0 {
		// A shell takes an unquoted > for a redirection, and leaves only the name.
		return Condition{}, errors.New("no comparison; write it like 'edges>0.05', in quotes so that the shell leaves the > alone")
	}
	number := strings.TrimLeft(text[at:], signs)
	c := Condition{name: strings.TrimSpace(text[:at]), comparison: text[at : len(text)-len(number)]}
	if _, ok := (Values{}).named(c.name); !ok {
		return c, fmt.Errorf("no measurement is called %q; use edges, mean, peak or focus", c.name)
	}
	switch c.comparison {
	case ">", ">=", "<", "<=":
	default:
		return c, fmt.Errorf("cannot compare with %q; use >, >=, < or <=", c.comparison)
	}
	var err error
	if c.level, err = parseLevel(c.name, strings.TrimSpace(number)); err != nil {
		return c, err
	}
	return c, c.checkReachable()
}

func parseLevel(name, text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	if percent {
		if name != "edges" {
			return 0, fmt.Errorf("%s is not a share, so leave out the %%", name)
		}
		digits = strings.TrimSpace(digits) + "e-2" // unlike a division, this rounds only once
	}
	level, err := strconv.ParseFloat(digits, 64)
	if err != nil || math.IsNaN(level) || math.IsInf(level, 0) {
		return 0, fmt.Errorf("%q is not a number; write one comparison, like 'edges>0.05'", text)
	}
	return level, nil
}

// checkReachable refuses a condition that no frame can meet: an alarm that cannot ring.
func (c Condition) checkReachable() error {
	switch {
	case c.name == "edges" && (c.level > 1 || !c.compare(0) && !c.compare(1) && c.level == 1):
		return fmt.Errorf("edges is a share from 0 to 1; for a percentage write 'edges%s%g%%'", c.comparison, c.level)
	case !c.compare(0) && !c.compare(math.Inf(1)):
		return fmt.Errorf("it can never hold, because %s is never below 0", c.name)
	}
	return nil
}

// Holds reports whether a frame with these values meets the condition.
func (c Condition) Holds(v Values) bool {
	value, ok := v.named(c.name)
	return ok && c.compare(value)
}

func (c Condition) compare(value float64) bool {
	switch c.comparison {
	case ">":
		return value > c.level
	case ">=":
		return value >= c.level
	case "<":
		return value < c.level
	}
	return value <= c.level
}

// String returns text that [ParseCondition] reads back, or "" for the zero Condition.
func (c Condition) String() string {
	if c.name == "" {
		return ""
	}
	return c.name + c.comparison + strconv.FormatFloat(c.level, 'g', -1, 64)
}

func (v Values) named(name string) (value float64, ok bool) {
	switch name {
	case "edges":
		return v.Edges, true
	case "mean":
		return v.Mean, true
	case "peak":
		return v.Peak, true
	case "focus":
		return v.Focus, true
	}
	return 0, false
}

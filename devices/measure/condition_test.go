package measure_test

import (
	"strings"
	"testing"

	"github.com/edgerow/edgerow/devices/measure"
)

func TestConditions(t *testing.T) {
	values := measure.Values{Edges: 0.07, Mean: 12, Peak: 255, Focus: 80}
	for text, want := range map[string]bool{
		"edges>0.05": true, "edges>0.07": false, "edges>=0.07": true, "edges >= 7 %": true, "edges>7%": false,
		"edges>=1": false, "edges<1": true, "edges<=0": false,
		" MEAN < 12 ": false, "mean<=12": true, "mean<13": true, "mean>=0": true,
		"peak>254.5": true, "peak>255": false, "focus<1e2": true, "focus<80": false,
	} {
		c, err := measure.ParseCondition(text)
		must(t, err)
		if c.Holds(values) != want {
			t.Errorf("%q: want %v", text, want)
		}
		if again, err := measure.ParseCondition(c.String()); again != c {
			t.Errorf("%q: %q reads back as %v, %v", text, c, again, err)
		}
	}
	if (measure.Condition{}).Holds(measure.Values{}) {
		t.Error("the zero Condition holds")
	}
}

func TestWrongConditionsSayWhatToWrite(t *testing.T) {
	for text, want := range map[string]string{
		"":                 "edges>0.05",
		"edges":            "in quotes",
		"edge>0.1":         "edges, mean, peak or focus",
		">1":               "edges, mean, peak or focus",
		"mean=3":           ">, >=, < or <=",
		"mean=>3":          ">, >=, < or <=",
		"mean>":            "not a number",
		"mean>nan":         "not a number",
		"mean<inf":         "not a number",
		"edges>0,05":       "not a number",
		"mean>1 && peak>2": "one comparison",
		"mean>5%":          "leave out the %",
		"edges>5":          "'edges>5%'",
		"edges>1":          "'edges>1%'",
		"edges<5":          "'edges<5%'",
		"focus<0":          "never",
		"peak<=-1":         "never",
	} {
		if _, err := measure.ParseCondition(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}

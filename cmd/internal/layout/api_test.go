package layout_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add newly exported names to testdata/api.txt")

const promisedPath = root + "/testdata/api.txt"

// exportedAPI has a line for each name that another module can use, with its type where that is written.
func exportedAPI(t *testing.T) (lines []string) {
	eachSource(t, func(folder, name string, file *ast.File) {
		if top(folder) == "cmd" || strings.Contains(folder, "internal") || strings.HasSuffix(name, "_test.go") {
			return
		}
		for _, declaration := range file.Decls {
			for _, line := range describe(declaration) {
				lines = append(lines, folder+": "+line)
			}
		}
	})
	slices.Sort(lines)
	return slices.Compact(lines)
}

func describe(declaration ast.Decl) (lines []string) {
	if f, ok := declaration.(*ast.FuncDecl); ok {
		receiver := typesOf(f.Recv)
		if f.Name.IsExported() && (receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*"))) {
			return []string{strings.Replace("func ("+receiver+") ", "() ", "", 1) + f.Name.Name + signature(f.Type)}
		}
		return nil
	}
	general := declaration.(*ast.GenDecl)
	for _, spec := range general.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				if name.IsExported() {
					lines = append(lines, fmt.Sprint(general.Tok, " ", name))
				}
			}
		case *ast.TypeSpec:
			if spec.Name.IsExported() {
				lines = append(lines, describeType(spec)...)
			}
		}
	}
	return lines
}

// describeType lists a struct's fields apart, since it may gain more. An interface may not.
func describeType(spec *ast.TypeSpec) []string {
	fields, isStruct := spec.Type.(*ast.StructType)
	if !isStruct {
		return []string{"type " + spec.Name.Name + " " + types.ExprString(spec.Type)}
	}
	lines := []string{"type " + spec.Name.Name + " struct"}
	for _, field := range fields.Fields.List {
		for _, name := range field.Names {
			if name.IsExported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", spec.Name, name, types.ExprString(field.Type)))
			}
		}
	}
	return lines
}

func signature(f *ast.FuncType) string {
	return strings.TrimSuffix("("+typesOf(f.Params)+") ("+typesOf(f.Results)+")", " ()")
}

// typesOf leaves names out, which may change freely.
func typesOf(list *ast.FieldList) string {
	var all []string
	for i := 0; list != nil && i < len(list.List); i++ {
		all = append(all, slices.Repeat([]string{types.ExprString(list.List[i].Type)}, max(len(list.List[i].Names), 1))...)
	}
	return strings.Join(all, ", ")
}

func TestExportedAPIIsThePromisedOne(t *testing.T) {
	text, err := os.ReadFile(promisedPath)
	if err != nil {
		t.Fatal(err)
	}
	promised, exported := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' }), exportedAPI(t)
	for _, line := range promised {
		if !slices.Contains(exported, line) {
			t.Errorf("a promise is broken: %s", line)
		}
	}
	if *update && !t.Failed() {
		if err := os.WriteFile(promisedPath, []byte(strings.Join(exported, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range exported {
		if !slices.Contains(promised, line) {
			t.Errorf("newly exported: %s; unexport it, or promise it for good with -update", line)
		}
	}
}

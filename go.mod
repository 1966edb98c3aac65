module github.com/edgerow/edgerow

go 1.26.0

// Package viewer embeds the feed's web page.
package viewer

import (
	"crypto/hmac"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
)

//go:embed index.html
var page string

//go:embed assets
var assets embed.FS

// policy lets the page load nothing from elsewhere, and no other site frame it to steal clicks.
const policy = "default-src 'self'; img-src 'self' blob:; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'self'"

// Viewer serves the page and its files.
type Viewer struct{ folder string }

// New returns the viewer of a server with the given token, which may be empty.
//
// A module's imports carry no query, and a cookie would go to every port of the host. So the files
// lie in a folder whose name only the page tells, and which opens nothing but them.
func New(token string) *Viewer {
	key := hmac.New(sha256.New, []byte(token))
	key.Write([]byte("viewer"))
	return &Viewer{folder: "assets/" + hex.EncodeToString(key.Sum(nil)[:16]) + "/"}
}

// AssetPath returns the path below which ServeAsset answers.
func (v *Viewer) AssetPath() string { return "/" + v.folder }

// ServePage serves the page. Its links are relative, so that it works below a proxy's prefix.
func (v *Viewer) ServePage(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", policy)
	w.Header().Set("Referrer-Policy", "same-origin")
	_, _ = io.WriteString(w, strings.ReplaceAll(page, `"assets/`, `"`+v.folder)) // a client that has gone needs no answer
}

// ServeAsset serves one of the page's files. It names the types itself, since http.FileServer would
// load the system's table of them, which is large and on some machines wrong about JavaScript.
func (v *Viewer) ServeAsset(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, v.AssetPath())
	body, err := fs.ReadFile(assets, "assets/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", map[string]string{
		".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml",
	}[path.Ext(name)])
	_, _ = w.Write(body) // as above
}

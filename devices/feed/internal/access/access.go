// Package access decides which requests may reach the feed.
package access

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Guard holds the rules of one server.
type Guard struct {
	token   string
	hosts   []string
	origins *http.CrossOriginProtection
}

// NewGuard returns a guard that asks for the token. With an empty token it asks instead that
// requests name the server by an address, as localhost, or as one of hosts.
func NewGuard(token string, hosts []string) *Guard {
	g := &Guard{token: token, origins: http.NewCrossOriginProtection()}
	for _, host := range hosts {
		g.hosts = append(g.hosts, hostName(host))
	}
	return g
}

// Public applies every rule but the token.
func (g *Guard) Public(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case g.token == "" && !g.knows(r.Host):
			http.Error(w, "this server has no token, so it answers only to its own names: "+
				"use its IP address, set a token, or add the name with --allow-host", http.StatusForbidden)
		case g.origins.Check(r) != nil:
			http.Error(w, "a page from another site may not change this feed", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// Private applies every rule.
func (g *Guard) Private(next http.Handler) http.Handler {
	public := g.Public(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.token != "" && !g.carriesToken(r) {
			w.Header().Set("WWW-Authenticate", `Basic realm="edgerow", charset="UTF-8"`)
			http.Error(w, "this feed needs its token: add ?token=TOKEN to the address, "+
				"or send it as a Bearer token or as the Basic password", http.StatusUnauthorized)
			return
		}
		public.ServeHTTP(w, r)
	})
}

func (g *Guard) carriesToken(r *http.Request) bool {
	if g.isToken(r.URL.Query().Get("token")) {
		return true
	}
	if _, password, ok := r.BasicAuth(); ok {
		return g.isToken(password)
	}
	scheme, credential, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return strings.EqualFold(scheme, "Bearer") && g.isToken(strings.TrimSpace(credential))
}

// isToken compares digests, so that its time tells neither the token's bytes nor its length.
func (g *Guard) isToken(offered string) bool {
	got, want := sha256.Sum256([]byte(offered)), sha256.Sum256([]byte(g.token))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// knows guards against DNS rebinding, in which a foreign site points its own name at this server.
// An address cannot be rebound, and a request with no Host does not come from a browser.
func (g *Guard) knows(host string) bool {
	name := hostName(host)
	if _, err := netip.ParseAddr(name); err == nil {
		return true
	}
	return host == "" || name == "localhost" || strings.HasSuffix(name, ".localhost") ||
		name != "" && slices.Contains(g.hosts, name)
}

// hostName strips a Host header of its port, brackets, final dot and letter case.
func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

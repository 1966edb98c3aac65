package feed

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// address is where the server listens.
type address struct {
	// host is as the user gave it, and may be a name.
	host  string
	bound netip.AddrPort
}

func (a *address) listen(text string) (*net.TCPListener, error) {
	if _, err := strconv.ParseUint(text, 10, 16); err == nil {
		return nil, fmt.Errorf("cannot listen on %q: use :%s for every interface, or 127.0.0.1:%[2]s for this machine alone", text, text)
	}
	host, _, err := net.SplitHostPort(text)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q: give HOST:PORT, such as 127.0.0.1:8080 or :8080", text)
	}
	var config net.ListenConfig
	config.SetMultipathTCP(false) // its sockets hide what package link needs to see
	listener, err := config.Listen(context.Background(), "tcp", text)
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return nil, fmt.Errorf("%w: stop the other server, or pick another port", err)
	case errors.Is(err, syscall.EACCES):
		return nil, fmt.Errorf("%w: ports below 1024 need privileges, so try 8080", err)
	case err != nil:
		return nil, err
	}
	bound := listener.Addr().(*net.TCPAddr).AddrPort()
	a.host, a.bound = host, netip.AddrPortFrom(bound.Addr().Unmap(), bound.Port())
	return listener.(*net.TCPListener), nil
}

// names returns the host names that mean this server.
func (a *address) names() []string {
	names := []string{a.host}
	if machine, err := os.Hostname(); err == nil {
		names = append(names, machine, localName(machine))
	}
	return names
}

// localName returns the name that a machine announces by multicast DNS, as Raspberry Pi OS does.
func localName(machine string) string {
	label, _, _ := strings.Cut(machine, ".")
	return label + ".local"
}

// hosts returns what to put in a URL that reaches the server, the likeliest first.
func (a *address) hosts() []string {
	if !a.bound.Addr().IsUnspecified() {
		if _, err := netip.ParseAddr(a.host); err != nil {
			return []string{a.host}
		}
		return []string{a.bound.Addr().String()}
	}
	hosts := interfaceHosts()
	if machine, err := os.Hostname(); err == nil && len(hosts) > 0 && machine != "localhost" {
		hosts = append(hosts, localName(machine))
	}
	return append(hosts, "127.0.0.1")
}

// interfaceHosts returns the machine's IPv4 addresses beyond loopback or, if it has none, its IPv6 ones.
func interfaceHosts() []string {
	var v4, v6 []string
	interfaces, _ := net.Interfaces() // a sandbox may hide them, and then loopback is all that we know
	for _, i := range interfaces {
		addrs, err := i.Addrs()
		if err != nil || i.Flags&net.FlagRunning == 0 {
			continue
		}
		for _, addr := range addrs {
			switch prefix, err := netip.ParsePrefix(addr.String()); {
			case err != nil || prefix.Addr().IsLoopback():
			case prefix.Addr().Is4():
				v4 = append(v4, prefix.Addr().String())
			case prefix.Addr().IsGlobalUnicast():
				v6 = append(v6, prefix.Addr().String())
			}
		}
	}
	if len(v4) == 0 {
		return v6
	}
	return v4
}

// URLs returns the viewer's addresses, ready to open: any token is in them. For a server on every
// interface they are the machine's network addresses, its name, and last of all loopback.
func (s *Server) URLs() []string {
	page := url.URL{Scheme: "http", Path: "/"}
	if s.tls != nil {
		page.Scheme = "https"
	}
	if s.token != "" {
		page.RawQuery = url.Values{"token": {s.token}}.Encode()
	}
	var urls []string
	for _, host := range s.address.hosts() {
		page.Host = net.JoinHostPort(host, strconv.Itoa(int(s.address.bound.Port())))
		urls = append(urls, page.String())
	}
	return urls
}

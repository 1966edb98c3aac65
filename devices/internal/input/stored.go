package input

import "sync"

// storedRows is a frame whose rows lie in a regular file just as a pipeline takes them.
type storedRows struct {
	*Source
	origin   int64
	rowBytes int
	failing  sync.Mutex
}

// ReadRowsAt implements [stream.RowReaderAt].
func (s *storedRows) ReadRowsAt(dst []byte, y int) error {
	if y < 0 || int64(len(dst)) > int64(s.height-y)*int64(s.rowBytes) {
		return ErrNoRow
	}
	n, err := 0, s.in.ctx.Err()
	if err == nil {
		n, err = s.in.file.ReadAt(dst, s.origin+int64(y)*int64(s.rowBytes))
	}
	if err == nil {
		return nil
	}
	s.failing.Lock()
	defer s.failing.Unlock()
	if s.err == nil {
		s.fail(s.frames-1, AtRow(y+n/s.rowBytes, err))
	}
	return s.err
}

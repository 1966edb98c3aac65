"""One way in which a peer can do a job, and the checks that it agrees with edgerow."""
from collections import namedtuple

import numpy as np

# run() does the job into buffers made beforehand. check(ours) raises, or describes the agreement.
Form = namedtuple("Form", "name run check")


def within(limit, planes, scale=1, rim=0):
    """Compares planes/scale with ours, leaving out a rim of pixels. The limit may be a share of the peak, as "0.5%"."""
    def check(ours):
        theirs = np.stack(planes) / scale
        if rim:
            ours = ours[:, rim:-rim, rim:-rim]
            if theirs.shape != ours.shape:
                theirs = theirs[:, rim:-rim, rim:-rim]
        error = np.abs(theirs - ours).max()
        allowed = float(limit[:-1]) / 100 * np.abs(theirs).max() if isinstance(limit, str) else limit
        if theirs.shape != ours.shape or not error <= allowed:
            raise ValueError(f"the outputs differ by {error:g}, and {allowed:g} is allowed")
        return "identical" if error == 0 else f"within {error:.2g}"
    return check

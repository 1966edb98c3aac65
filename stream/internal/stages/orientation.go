package stages

import "github.com/edgerow/edgerow/stream/internal/engine"

func init() {
	define(Definition{
		Name: "orientation", Family: Texture, Accuracy: "1°, where the tensor is strong", Example: "sobel,tensor=3,orientation",
		Summary: "a tensor's main direction, in degrees",
		Details: "½·atan2(2xy, xx − yy), from 0 up to 180, and 0 where no direction leads. " +
			"That is the direction in which the picture changes most: stripes run at right angles to it.",
		Plan: func(b *Builder, _ Args) error {
			if err := b.need(engine.Tensor); err != nil {
				return err
			}
			b.doubledAngle(false)
			b.direction()
			// One more fraction bit halves the angle.
			b.In.Samples.Frac++
			b.steps[len(b.steps)-1].Out = b.In
			return nil
		},
	})
}

package stages

func init() {
	define(Definition{
		Name: "copy", Family: Geometry, Accuracy: "exact", Example: "copy",
		Summary: "the picture, unchanged",
		Plan:    func(*Builder, Args) error { return nil },
	})
}

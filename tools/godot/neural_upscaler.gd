# Draws its first child, a Viewport, at a fraction of its own size, and shows that enlarged by upres's neural filter.
extends ColorRect

export(float, 1, 4) var ratio = 2.0 setget set_ratio
export(float, 0, 2) var strength = 1.0 setget set_strength

# Viewports that are siblings are drawn in their order, so the chain takes no extra frame.
var _chain = []


func _ready():
	var source = get_child(0)
	source.render_target_v_flip = true
	source.render_target_update_mode = Viewport.UPDATE_ALWAYS
	_chain.append(source)
	var inputs = {"source": source.get_texture()}
	inputs["features"] = _add_pass(_material(preload("neural_features.shader"), inputs))
	inputs["detail"] = _add_pass(_material(preload("neural_detail.shader"), inputs))
	material = _material(preload("neural.shader"), inputs)
	connect("resized", self, "_fit")
	_fit()


func set_ratio(value):
	ratio = max(value, 1.0)
	_fit()


func set_strength(value):
	strength = value
	_fit()


func _material(shader, inputs):
	var result = ShaderMaterial.new()
	result.shader = shader
	for input in inputs:
		result.set_shader_param(input, inputs[input])
	return result


# Returns the pass's texture, which holds four signed halves.
func _add_pass(pass_material):
	var viewport = Viewport.new()
	viewport.usage = Viewport.USAGE_3D  # with USAGE_2D it holds bytes
	viewport.hdr = true
	viewport.transparent_bg = true  # or it has no fourth channel
	viewport.render_target_v_flip = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	var quad = ColorRect.new()
	quad.material = pass_material
	quad.anchor_right = 1.0
	quad.anchor_bottom = 1.0
	viewport.add_child(quad)
	add_child(viewport)
	_chain.append(viewport)
	return viewport.get_texture()


func _fit():
	for viewport in _chain:
		viewport.size = (rect_size / ratio).ceil()
	if material:
		material.set_shader_param("strength", strength if ratio > 1.0 else 0.0)

# Runs the example, and saves its screen and the source of that, from the first frame and after each change.
extends SceneTree


func _initialize():
	var main = load("res://main.tscn").instance()
	main.get_node("Upscaler").set_anchors_preset(Control.PRESET_TOP_LEFT)
	root.add_child(main)
	var upscaler = main.get_node("Upscaler")
	var index = 0
	for shot in parse_json(OS.get_environment("UPRES_SHOTS")):
		upscaler.rect_size = Vector2(shot.width, shot.height)
		upscaler.ratio = shot.ratio
		upscaler.strength = shot.strength
		main.get_node("Wheel").rotate_z(0.05)  # so that a pass which lags by a frame shows
		yield(VisualServer, "frame_post_draw")
		var screen = root.get_texture().get_data()
		screen.flip_y()
		screen.get_rect(upscaler.get_rect()).save_png("screen%d.png" % index)
		save_pfm(upscaler.get_child(0).get_texture().get_data(), "source%d.pfm" % index)
		index += 1
	quit()


# The source holds halves, which a PNG would round.
func save_pfm(image, path):
	image.convert(Image.FORMAT_RGBF)
	image.flip_y()
	var file = File.new()
	file.open(path, File.WRITE)
	file.store_string("PF\n%d %d\n-1\n" % [image.get_width(), image.get_height()])
	file.store_buffer(image.get_data())
	file.close()

# A turning wheel of spokes, drawn at half size. Hold any key to see it bilinear.
extends Node


func _ready():
	for index in range(24):
		var spoke = MeshInstance.new()
		spoke.mesh = CubeMesh.new()
		spoke.mesh.size = Vector3(5.0, 0.06, 0.06)
		spoke.material_override = SpatialMaterial.new()
		spoke.material_override.albedo_color = Color.from_hsv(index / 24.0, 0.6, 0.9)
		spoke.material_override.flags_unshaded = true
		spoke.rotation.z = index * PI / 24.0
		$Wheel.add_child(spoke)


func _process(delta):
	$Wheel.rotate_z(0.2 * delta)


func _input(event):
	if event is InputEventKey:
		$Upscaler.strength = 0.0 if event.pressed else 1.0

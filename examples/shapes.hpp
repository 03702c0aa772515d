// Generated parts for the demo, the tests and the benchmark.
#pragma once

#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <functional>

namespace cusp::shapes {

/// A 90 x 60 x 18 block with rounded corners, an oval hollow and three studs in it.
TopoDS_Shape soap_dish();

/// A 110 x 76 x 28 block with a drafted, filleted cavity, and a tapered core standing in it.
TopoDS_Shape mould();

/// A box from the origin with its top rim filleted.
TopoDS_Shape rimmed_box(double length, double width, double height, double fillet);

/// The upper half of a sphere about the origin.
TopoDS_Shape dome(double radius);

/// An open B-spline sheet through z = height(x, y), centred on the Z axis.
TopoDS_Shape sheet(double length, double width, const std::function<double(double, double)>& height);

/// A 100 x 80 sheet of hills and hollows.
TopoDS_Shape wave();

/// A barrel-shaped mug, 120 tall, with a round handle.
TopoDS_Shape mug();

/// Five flat blades, pitched at 30°, half way up a hub of diameter 24.
TopoDS_Shape rotor();

/// Five round lobes near the top of a hub of diameter 30.
TopoDS_Shape knob();

/// Writes STEP, IGES or BREP, by the file's extension.
void save(const TopoDS_Shape& shape, const std::filesystem::path& file);

}  // namespace cusp::shapes

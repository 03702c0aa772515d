#include "examples/shapes.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepAlgoAPI_Fuse.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeWedge.hxx>
#include <BRepTools.hxx>
#include <GeomAPI_PointsToBSplineSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <stdexcept>

namespace cusp::shapes {
namespace {

/// Fillets the edges whose bounding boxes are chosen.
TopoDS_Shape filleted(const TopoDS_Shape& shape, double radius,
                      const std::function<bool(const gp_Pnt& low, const gp_Pnt& high)>& chosen) {
  BRepFilletAPI_MakeFillet fillet(shape);
  for (TopExp_Explorer it(shape, TopAbs_EDGE); it.More(); it.Next()) {
    Bnd_Box box;
    BRepBndLib::AddOptimal(it.Current(), box);
    if (chosen(box.CornerMin(), box.CornerMax())) fillet.Add(radius, TopoDS::Edge(it.Current()));
  }
  return fillet.Shape();
}

TopoDS_Shape with_rim(const TopoDS_Shape& shape, double height, double radius) {
  return filleted(shape, radius, [&](const gp_Pnt& low, const gp_Pnt&) { return low.Z() > height - 0.01; });
}

}  // namespace

TopoDS_Shape soap_dish() {
  const auto is_upright = [](const gp_Pnt& low, const gp_Pnt& high) { return high.Z() - low.Z() > 1; };
  const TopoDS_Shape block = filleted(BRepPrimAPI_MakeBox(gp_Pnt(-45, -30, 0), 90, 60, 18).Shape(), 22, is_upright);
  const TopoDS_Shape hollow = filleted(BRepPrimAPI_MakeBox(gp_Pnt(-36, -21, 7), 72, 42, 50).Shape(), 15,
                                       [](const gp_Pnt&, const gp_Pnt&) { return true; });
  TopoDS_Shape dish = with_rim(BRepAlgoAPI_Cut(block, hollow).Shape(), 18, 3);
  for (const double x : {-15.0, 0.0, 15.0}) {
    dish = BRepAlgoAPI_Fuse(dish, BRepPrimAPI_MakeSphere(gp_Pnt(x, 0, 2), 7, 0, M_PI / 2).Shape()).Shape();
  }
  return dish;
}

TopoDS_Shape mould() {
  const auto is_steep = [](const gp_Pnt& low, const gp_Pnt& high) { return high.Z() - low.Z() > 1; };
  const auto is_foot = [](const gp_Pnt&, const gp_Pnt& high) { return std::abs(high.Z() - 8) < 0.01; };
  // A wedge rises along its own Y. This one is 84 x 50 at Z8, and 3 wider all round at Z38.
  const gp_Ax2 foot(gp_Pnt(-42, 25, 8), gp_Dir(0, -1, 0), gp_Dir(1, 0, 0));
  const TopoDS_Shape wedge = BRepPrimAPI_MakeWedge(foot, 84, 30, 50, -3, -3, 87, 53).Shape();
  const TopoDS_Shape cavity = filleted(filleted(wedge, 12, is_steep), 4, is_foot);
  const TopoDS_Shape core = BRepPrimAPI_MakeCone(gp_Ax2(gp_Pnt(14, 0, 6), gp::DZ()), 10, 7, 14).Shape();
  const TopoDS_Shape block = BRepPrimAPI_MakeBox(gp_Pnt(-55, -38, 0), 110, 76, 28).Shape();
  return BRepAlgoAPI_Fuse(BRepAlgoAPI_Cut(block, cavity).Shape(), with_rim(core, 20, 4)).Shape();
}

TopoDS_Shape rimmed_box(double length, double width, double height, double fillet) {
  return with_rim(BRepPrimAPI_MakeBox(length, width, height).Shape(), height, fillet);
}

TopoDS_Shape dome(double radius) { return BRepPrimAPI_MakeSphere(radius, 0, M_PI / 2).Shape(); }

TopoDS_Shape sheet(double length, double width, const std::function<double(double, double)>& height) {
  constexpr int kPoints = 25;
  TColgp_Array2OfPnt points(1, kPoints, 1, kPoints);
  for (int i = 0; i < kPoints; ++i) {
    for (int j = 0; j < kPoints; ++j) {
      const double x = length * (i / (kPoints - 1.0) - 0.5), y = width * (j / (kPoints - 1.0) - 0.5);
      points(i + 1, j + 1) = gp_Pnt(x, y, height(x, y));
    }
  }
  GeomAPI_PointsToBSplineSurface surface;
  surface.Interpolate(points, Approx_IsoParametric);
  return BRepBuilderAPI_MakeFace(surface.Surface(), 1e-7).Shape();
}

TopoDS_Shape wave() {
  return sheet(100, 80, [](double x, double y) { return 5 * std::sin(x / 10) * std::cos(y / 12); });
}

void save(const TopoDS_Shape& shape, const std::filesystem::path& file) {
  Message_SequenceOfPrinters printers;  // the writers chatter
  printers.Append(Message::DefaultMessenger()->ChangePrinters());
  bool saved = false;
  if (file.extension() == ".step") {
    STEPControl_Writer writer;
    Interface_Static::SetCVal("write.step.product.name", file.stem().c_str());
    saved =
        writer.Transfer(shape, STEPControl_AsIs) == IFSelect_RetDone && writer.Write(file.c_str()) == IFSelect_RetDone;
  } else if (file.extension() == ".igs") {
    IGESControl_Controller::Init();
    IGESControl_Writer writer;
    saved = writer.AddShape(shape) && writer.Write(file.c_str());
  } else {
    saved = BRepTools::Write(shape, file.c_str());
  }
  Message::DefaultMessenger()->ChangePrinters().Append(printers);
  if (!saved) throw std::runtime_error("cannot write " + file.string());
}

}  // namespace cusp::shapes

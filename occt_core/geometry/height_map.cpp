#include "geometry/height_map.hpp"

#include <fmt/core.h>
#include <png.h>

#include <csetjmp>
#include <string>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "geometry/height_mesh.hpp"

namespace cusp {
namespace {

/// Decodes any PNG to 16 bits of red, green, blue and alpha. Values are heights, so gamma is not applied, as it would
/// be by the library's simpler interface.
class Image {
 public:
  explicit Image(std::string_view bytes) : rest_(bytes) {
    png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, png_const_charp) {});
    info_ = png_create_info_struct(png_);
    const bool decoded = info_ != nullptr && decode();
    png_destroy_read_struct(&png_, &info_, nullptr);
    if (!decoded) throw InputError("it is damaged, or not a PNG file: " + printable(fault_));
    if (rows_.empty()) {
      throw InputError(fmt::format("it has {} x {} pixels; a height map needs at least 2 x 2, and at most {} in all",
                                   width_, height_, kMostPoints));
    }
  }

  std::size_t width() const { return width_; }
  std::size_t height() const { return height_; }
  /// From 0 to 1.
  double value(std::size_t column, std::size_t row, int channel) const {
    const png_byte* bytes = rows_[row] + 8 * column + 2 * channel;
    return (256 * bytes[0] + bytes[1]) / 65535.0;
  }

 private:
  static void fail(png_structp png, png_const_charp message) {
    static_cast<Image*>(png_get_error_ptr(png))->fault_ = message;
    png_longjmp(png, 1);
  }

  static void take(png_structp png, png_bytep bytes, std::size_t count) {
    std::string_view& rest = static_cast<Image*>(png_get_io_ptr(png))->rest_;
    if (count > rest.size()) png_error(png, "it ends too soon");
    std::copy_n(rest.begin(), count, bytes);
    rest.remove_prefix(count);
  }

  /// The library jumps back here from an error, so nothing local may need destroying.
  bool decode() {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_read_fn(png_, this, take);
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);             // ours, below, names the cause
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);  // notes and profiles are not unpacked
    png_read_info(png_, info_);
    width_ = png_get_image_width(png_, info_);
    height_ = png_get_image_height(png_, info_);
    if (std::min(width_, height_) < 2 || width_ * height_ > kMostPoints) return true;
    png_set_expand_16(png_);
    png_set_gray_to_rgb(png_);
    png_set_add_alpha(png_, 0xFFFF, PNG_FILLER_AFTER);
    png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    pixels_.resize(png_get_rowbytes(png_, info_) * height_);
    for (std::size_t row = 0; row < height_; ++row) rows_.push_back(&pixels_[row * png_get_rowbytes(png_, info_)]);
    png_read_image(png_, rows_.data());
    return true;
  }

  std::string_view rest_;
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
  std::string fault_;
  std::size_t width_ = 0, height_ = 0;
  std::vector<png_byte> pixels_;
  std::vector<png_bytep> rows_;
};

/// From 0 at the bottom to 1 at the top. A transparent pixel is background, and so at the bottom.
double level_of(const Image& image, std::size_t column, std::size_t row, bool black_is_high) {
  constexpr double kTint = 2.5 / 255;  // that editors leave in a grey picture
  const auto [least, most] =
      std::minmax({image.value(column, row, 0), image.value(column, row, 1), image.value(column, row, 2)});
  const double grey = image.value(column, row, 1), alpha = image.value(column, row, 3);
  if (alpha * (most - least) > kTint) {
    throw InputError(
        fmt::format("the pixel in column {}, row {} is coloured, and a colour has no one height; save the "
                    "picture as greyscale",
                    column + 1, row + 1));
  }
  return alpha * (black_is_high ? 1 - grey : grey);
}

}  // namespace

Mesh parse_height_map(std::string_view bytes, const ImageScale& scale) {
  if (scale.size.empty() || scale.size.size() > 2 || !scale.depth) {
    throw InputError("a height map needs image-size, as WIDTH or WIDTH,LENGTH, and image-depth");
  }
  const Image image(bytes);
  const auto last = [](std::size_t count) { return static_cast<double>(count - 1); };
  const double along_x = scale.size[0] / last(image.width());
  const double along_y = scale.size.size() == 2 ? scale.size[1] / last(image.height()) : along_x;
  std::vector<Vec3> points;
  points.reserve(image.width() * image.height());
  for (std::size_t row = 0; row < image.height(); ++row) {
    for (std::size_t column = 0; column < image.width(); ++column) {
      const double level = level_of(image, column, image.height() - 1 - row, scale.black_is_high);
      points.push_back(
          {along_x * static_cast<double>(column), along_y * static_cast<double>(row), *scale.depth * (level - 1)});
    }
  }
  return grid_mesh(std::move(points), image.width());
}

}  // namespace cusp

#include "report/canvas.hpp"

#include <png.h>

#include <stdexcept>

namespace cusp {

std::string Canvas::png() const {
  std::vector<Vec3> sums(std::size_t{kWidth} * kHeight);
  for (std::size_t i = 0; i < kSamples; ++i) sums[i / kRow / kFine * kWidth + i % kRow / kFine] += colours_[i];
  std::vector<png_byte> pixels;
  for (const Vec3& sum : sums) {
    for (int i = 0; i < 3; ++i) pixels.push_back(static_cast<png_byte>(255 * sum[i] / (kFine * kFine)));
  }
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = kWidth;
  image.height = kHeight;
  image.format = PNG_FORMAT_RGB;
  std::string file(2 * pixels.size(), '\0');
  png_alloc_size_t size = file.size();
  if (png_image_write_to_memory(&image, file.data(), &size, 0, pixels.data(), 0, nullptr) == 0) {
    throw std::runtime_error(image.message);
  }
  return file.substr(0, size);
}

}  // namespace cusp

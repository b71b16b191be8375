#include "pru/io/image/image.hpp"

#include <png.h>

#include <algorithm>
#include <csetjmp>

#include "pru/core/error.hpp"

namespace pru::io {
namespace {

// libpng reports an error by longjmp, so all that has a destructor lives here, outside its way.
class PngEncoder {
 public:
  PngEncoder()
      : png_(png_create_write_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                     [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {}
  ~PngEncoder() { png_destroy_write_struct(&png_, &info_); }
  PngEncoder(const PngEncoder&) = delete;
  PngEncoder& operator=(const PngEncoder&) = delete;

  std::string encode(const Image& image, int zoom) {
    if (info_ == nullptr) throw std::bad_alloc();
    row_.resize(static_cast<std::size_t>(image.width) * zoom);
    if (setjmp(png_jmpbuf(png_)) != 0) throw InputError("cannot make the picture: " + error_);
    write_all(image, zoom);
    return std::move(bytes_);
  }

 private:
  void write_all(const Image& image, int zoom) {
    const bool opaque = std::ranges::all_of(image.pixels, [](Color c) { return c >> 24 == 255; });
    png_set_write_fn(png_, this, on_data, [](png_structp) {});
    png_set_IHDR(png_, info_, image.width * zoom, image.height * zoom, 8,
                 opaque ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    // Flat colours with sharp edges compress best as they are.
    png_set_filter(png_, PNG_FILTER_TYPE_BASE, zoom > 1 ? PNG_FILTER_UP : PNG_FILTER_NONE);
    png_write_info(png_, info_);
    if (opaque) png_set_filler(png_, 0, PNG_FILLER_AFTER);
    for (int y = 0; y < image.height; ++y) {
      auto out = row_.begin();
      for (int x = 0; x < image.width; ++x) out = std::fill_n(out, zoom, image.at(x, y));
      for (int copy = 0; copy < zoom; ++copy) {
        png_write_row(png_, reinterpret_cast<png_const_bytep>(row_.data()));
      }
    }
    png_write_end(png_, nullptr);
  }

  static void on_data(png_structp png, png_bytep data, std::size_t size) {
    try {
      static_cast<PngEncoder*>(png_get_io_ptr(png))
          ->bytes_.append(reinterpret_cast<char*>(data), size);
      return;
    } catch (const std::bad_alloc&) {  // The jump must not start inside a handler.
    }
    png_error(png, "out of memory");
  }

  static void on_error(png_structp png, png_const_charp message) {
    static_cast<PngEncoder*>(png_get_error_ptr(png))->error_ = message;
    png_longjmp(png, 1);
  }

  std::string bytes_;
  std::string error_;
  std::vector<Color> row_;
  png_structp png_;
  png_infop info_;
};

}  // namespace

std::string encode_png(const Image& image, int zoom) { return PngEncoder().encode(image, zoom); }

}  // namespace pru::io

find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(BROTLI REQUIRED IMPORTED_TARGET GLOBAL libbrotlidec)
pru_add_library(capture PUBLIC pru::io PRIVATE pru::util ZLIB::ZLIB PkgConfig::BROTLI)

# cmake -DLIBRARY=FILE -DSOURCE=FILE -P embed.cmake writes the definition of kProbeLibrary.
file(READ ${LIBRARY} bytes HEX)
file(SIZE ${LIBRARY} size)
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
file(WRITE ${SOURCE} "#include <string_view>
#pragma GCC diagnostic ignored \"-Woverlength-strings\"
namespace pru::capture {
extern const std::string_view kProbeLibrary;
const std::string_view kProbeLibrary{\"${bytes}\", ${size}};
}
")

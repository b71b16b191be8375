# awk -f rtl.awk EXCLUSIONS COVERAGE.dat, from the folder that the data's file names start at.
#
# Judges Verilator's line and branch points, each summed over the instances of its module, and
# reports its toggle points. Those that never toggled are listed in untoggled.txt.

function trimmed(text) {
  gsub(/^[ \t]+|[ \t]+$/, "", text)
  return text
}

# Keeps each line of a source file, and the function that it is in.
function load(file,    number, text, inside, words) {
  if (file in loaded) return
  loaded[file]
  while ((getline text < file) > 0) {
    source[file, ++number] = trimmed(text)
    if (text ~ /^ *function /) {
      sub(/\(.*/, "", text)
      inside = "function " words[split(text, words, " ")]
    }
    enclosing[file, number] = inside
    if (text ~ /endfunction/) inside = ""
  }
}

function exclusion_of(file, line, arm,    name) {
  name = file
  sub(/.*\//, "", name)
  if ((name, enclosing[file, line]) in exclusions) return name SUBSEP enclosing[file, line]
  if ((name, arm ": " source[file, line]) in exclusions) return name SUBSEP arm ": " source[file, line]
  return ""
}

function fail(message) {
  print message
  failed = 1
}

FILENAME == ARGV[1] {
  if ($0 ~ /^(#|$)/) next
  if (split($0, fields, / \| /) == 3 && trimmed(fields[3]) != "") exclusions[fields[1], fields[2]] = FNR
  else fail(FILENAME ":" FNR ": expected FILE | WHAT | REASON")
  next
}

/^C '/ {
  count = $NF
  sub(/' [0-9]+$/, "")
  for (n = split($0, fields, "\001"); n > 1; --n) {
    split(fields[n], pair, "\002")
    point[pair[1]] = pair[2]
  }
  if (point["page"] ~ /^v_toggle/) {
    ++toggles
    if (count > 0) ++toggled
    else print point["h"], point["o"] > "untoggled.txt"
    next
  }
  key = point["f"] SUBSEP point["l"] SUBSEP point["n"] SUBSEP point["o"]
  if (!(key in counts)) keys[++key_count] = key
  counts[key] += count
  kinds[key] = point["page"] ~ /^v_branch/ ? "branches" : "blocks"
}

END {
  for (n = 1; n <= key_count; ++n) {
    split(keys[n], at, SUBSEP)
    kind = kinds[keys[n]]
    if (counts[keys[n]] > 0) {
      ++reached[kind]
      continue
    }
    load(at[1])
    exclusion = exclusion_of(at[1], at[2], at[4])
    if (exclusion != "") {
      ++excluded[kind]
      used[exclusion]
    } else {
      ++missed[kind]
      fail(at[1] ":" at[2] ": not reached: " at[4] ": " source[at[1], at[2]])
    }
  }
  for (exclusion in exclusions) {
    if (!(exclusion in used)) fail(ARGV[1] ":" exclusions[exclusion] ": this excludes nothing")
  }
  if (key_count == 0) fail(ARGV[2] ": there are no line points")
  for (n = 1; n <= split("blocks branches", names, " "); ++n) {
    kind = names[n]
    printf "%-9s %d reached, %d not reached, %d excluded\n", kind ":", reached[kind], missed[kind], excluded[kind]
  }
  if (toggles) printf "toggles:  %d of %d (%.1f%%)\n", toggled, toggles, 100 * toggled / toggles
  exit failed
}

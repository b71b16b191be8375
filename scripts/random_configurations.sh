# shellcheck shell=bash
# Draws configurations from the whole family. Source it, and set $pru to the program.

# Lines of KIND KEY LOW HIGH. The kinds are 1 outer, 2 inner, 3 timing, 4 rate, 5 feature, 6 method.
key_ranges() {
  "${pru:?}" config --keys | awk '/:$/ { ++kind } $4 ~ /^(to|or)$/ { print kind, $1, $3, $5 }'
}

# draw LOW HIGH: sets $drawn. Bash's own generator differs between its versions.
draw() {
  state=$(((state * 1103515245 + 12345) % 2147483648))
  drawn=$(($1 + (state >> 8) % ($2 - $1 + 1)))
}

# random_configuration WITH_INNER_WIDTHS DEEPEST_FIFO: reads the ranges, and prints the keys.
random_configuration() {
  local kind key low high disc
  while read -r kind key low high; do
    case $key in
      max_samples) draw 0 4 && drawn=$((1 << drawn)) ;;
      min_disc_size) draw 1 99 && drawn=0.$drawn ;;
      # Each power of two is as likely a largest disc as any other, and the largest square reaches it.
      max_size)
        draw 0 10 && draw $(((1 << drawn) / 2 + 1)) $((1 << drawn)) && disc=$drawn
        draw 0 6 && draw "$disc" $((disc << drawn < high ? disc << drawn : high))
        ;;
      max_disc_size) drawn=$disc ;;
      *_depth) draw 1 9 && draw "$low" $(($2 >> drawn > 2 ? $2 >> drawn : 2)) ;;
      *_rate) draw 0 6 && drawn=1/$((1 << (drawn > 4 ? 0 : drawn))) ;;
      span_bits) draw -3 "$high" && drawn=$((drawn > 0 ? drawn : 0)) ;;
      with_*) draw 0 3 && drawn=$((drawn > 0)) ;;
      *_method) draw 0 1 && if ((drawn)); then drawn=$high; else drawn=$low; fi ;;
      *) draw "$low" "$high" ;;
    esac
    if ((kind != 2 || $1)); then echo "$key = $drawn"; fi
  done
}

# random_configurations PREFIX COUNT SEED DEEPEST_FIFO: writes PREFIX-1.cfg and so on. Every other
# one leaves its inner widths to follow, and so must keep the promises too.
random_configurations() {
  local ranges n drawn state=$3
  ranges=$(key_ranges)
  for ((n = 1; n <= $2; ++n)); do
    until random_configuration $((n % 2)) "$4" <<<"$ranges" >"$1-$n.cfg" &&
      "$pru" config --config "$1-$n.cfg" &>/dev/null; do :; done
  done
}

# shellcheck shell=bash disable=SC2034
# How scripts/prove runs Yosys, Z3 and ABC on the sources in $work. A function that fails says why in
# $problem.

# limited LOG COMMAND...
limited() {
  local log=${work:?}/$1 status=0
  (cd "$work" && exec timeout "${seconds:?}" "${@:2}") >"$log" 2>&1 </dev/null || status=$?
  problem=$(grep -m 1 -oE '(Assert failed|Unreached cover|Assumptions are|ERROR).*' "$log" || true)
  if ((status == 124)); then problem="no answer in $seconds s"; fi
  problem="${problem:-exit status $status}; see $log"
  return "$status"
}

# elaborate NAME DEFINES PARAMETERS LAST_STEPS. What the RTL leaves undefined may be anything, as may
# what the harness names after `// cut:`. Flattening joins each `hierconn` wire of the harness to the
# signal of that name, and `check` fails if there is none.
elaborate() {
  local top=prove_$1 harness word settings="" cuts="" maps="" features early="" files
  harness=$(cd "$work" && find formal -name "$top.sv")
  for word in $3; do [[ $word == Preset=* ]] || settings+=" -chparam ${word/=/ }"; done
  for word in $(harness_words "$1" 's|^// cut: ||p'); do cuts+="cutpoint $word; "; done
  for word in $(harness_words "$1" 's|^// map: ||p'); do maps+="opt_expr -keepdc; opt_clean; techmap -map formal/$word; "; done
  features=$(sed -n "s/^localparam bit \(\w*\) = 1'b1;/-D\1/p" "$work/rtl/pru_config.svh" | xargs)
  files=$(modules)
  # A module with a ring is read first, so that the ring can be made a shift register.
  if [[ -n $cuts ]]; then early=$(grep "/pru_$1.sv" <<<"$files" || true); fi
  limited yosys.log yosys -p "
    read_verilog -sv -noautowire -Irtl rtl/pru_pkg.sv $early
    tee -q -o delays.il dump t:pru_delay; setparam -set LongestPipe 1024 t:pru_delay
    read_verilog -sv -noautowire -formal -defer -Iformal $2 $features $(grep -vxF "$early" <<<"$files" | xargs) formal/pru_*.sv $harness
    hierarchy -check -top $top $settings; proc; $cuts memory_collect; memory_map
    setundef -undriven -anyseq A:top %n; flatten; $maps opt_clean; check -assert; async2sync
    $4"
}

modules() { sed -n '/pru_pkg/!s|^[^+]|rtl/&|p' "$work/rtl/pru.f"; }

harness_words() { find "$work/formal" -name "prove_$1.sv" -exec sed -n "$2" {} +; }

# The parameters of each pru_delay that the latest proof took for a shift register, and that is a ring.
rings_met() {
  awk '$1 == "cell" { split("", value); value["LongestPipe"] = longest; line = "" }
       $1 == "parameter" { name = substr($(NF - 1), 2); value[name] = $NF; if (name != "LongestPipe") line = line name "=" $NF " " }
       $1 == "end" && line != "" {
         if (value["To"] - value["From"] > value["LongestPipe"] * value["Interval"]) print line "LongestPipe=" value["LongestPipe"]
         line = "" }
  ' longest="$(sed -n 's/.*parameter int LongestPipe *= *\([0-9]*\).*/\1/p' "$work/rtl/common/pru_delay.sv")" "$work/delays.il"
}

abc() { limited "$1" "$(command -v yosys-abc berkeley-abc | head -n 1)" -c "$2"; }

# abc_says LOG PATTERN
abc_says() {
  problem="$(tail -n 1 "$work/$1"); see $work/$1"
  grep -q "$2" "$work/$1"
}

# A harness with assertions.

words_of() {
  elaborate "$1" "$2" "$3" "opt -keepdc -fast; wreduce -keepdc; dffunmap; opt_clean; write_smt2 -wires model.smt2
    chformal -cover -remove; delete -output; techmap; setundef -anyseq; opt -fast -nosdff -nodffe; dffunmap; aigmap
    opt_clean; write_aiger -I -B -zinit model.aig"
}

# solve STEP DEPTH [OPTION...]
solve() {
  limited "$1.log" yosys-smtbmc -s z3 --unroll --noprogress -t "$2" --dump-vcd "$1.vcd" "${@:3}" model.smt2
}

# A harness whose bad_ outputs must stay 0, bit for bit, and whose reach_ outputs must not.

outputs_of() { harness_words "$1" 's|//.*||; /^ *output /p' | grep -o "\b$2\w*"; }

# Each output gets a file with only the logic that it depends on.
bits_of() {
  local output steps="dffunmap; design -save whole"
  for output in $(outputs_of "$1" '\(bad\|reach\)_'); do
    steps+="; design -load whole; delete -output o:* w:$output %d; opt_clean -purge; simplemap; opt_clean -purge
      aigmap; techmap; aigmap; setundef -anyseq; write_aiger -zinit $output.aig"
  done
  elaborate "$1" "" "$2" "$steps"
}

# holds_bit_for_bit NAME METHOD REACH. Most bits of a word have the same logic behind them, so &iso leaves
# one of each kind, and lcorr merges the flip-flops that are always equal. What is left may have no
# flip-flop, or follow by induction; if not, PDR has to find lemmas.
holds_bit_for_bit() {
  local output reduce='&get; &iso -q; &put; orpos; strash; scleanup; lcorr; scleanup' undecided=
  if [[ $2 == step ]]; then undecided=counts; fi
  if [[ $2 != bits ]]; then reduce='orpos; strash; scleanup'; fi
  for output in $(outputs_of "$1" bad_); do
    abc "$output.log" "read $output.aig; $reduce; print_stats; write_aiger left.aig" || return
    abc_says "$output.log" 'lat = ' || return
    if grep -q 'lat = *0 ' "$work/$output.log"; then
      abc "$output.log" 'read left.aig; dsat' || return
      abc_says "$output.log" '^UNSATISFIABLE' && continue
    elif [[ $2 == once ]]; then
      abc "$output.log" "read left.aig; dc2; bmc3 -g -F $3" || return
      abc_says "$output.log" "^No output asserted in $3 frames" && continue
    else
      abc "$output.log" 'read left.aig; bmc3 -F 2; ind -F 2' || return
      abc_says "$output.log" '^No output asserted' && abc_says "$output.log" '^Networks are equivalent' && continue
      if [[ $2 == bits ]]; then abc "$output.log" 'read left.aig; dc2; pdr' || return; fi
      abc_says "$output.log" '^Property proved' && continue
    fi
    # A step of induction starts from any state, so ABC calls its counterexample undecided.
    if grep -q "was asserted\\|^SATISFIABLE${undecided:+\\|UNDECIDED}" "$work/$output.log"; then
      problem="Assert failed in prove_$1: $output; $(tail -n 1 "$work/$output.log")"
    fi
    return 1
  done
}

# A harness whose registers are taken for wires. Yosys needs ten times as long as pru_gates to make gates.

# gates LOG ARGUMENT...
gates() { limited "$1" "$(dirname "${pru:?}")/pru_gates" unit.json "${@:2}"; }

# search OUTPUT: asks whether it can be set. The sweep first merges the gates that are equal.
search() {
  abc "$1.log" "&read $1.aig; &fraig -x -C 300; &put; dsat" && abc_says "$1.log" SATISFIABLE
}

# never_set NAME PARAMETERS
never_set() {
  local output
  elaborate "$1" "" "$2" "dffunmap; write_json unit.json" && gates gates.log "prove_$1" || return
  for output in $(outputs_of "$1" bad_); do
    search "$output" || return
    problem="Assert failed in prove_$1: $output; see $work/$output.log"
    grep -q '^UNSATISFIABLE' "$work/$output.log" || return
  done
}

# A unit of pru_enumerated.sv, which has no harness.

# enumerate NAME STRIDE PARAMETERS: sets $proof. The stride counts only with $slices.
enumerate() {
  local stride=1
  if ${slices:?}; then stride=$2; fi
  limited yosys.log yosys -p "
    read_verilog -sv -noautowire -Irtl rtl/pru_pkg.sv
    read_verilog -sv -noautowire -defer $(modules | xargs) formal/units/pru_enumerated.sv
    chparam -set Name \"$1\" pru_enumerated; hierarchy -check -top pru_enumerated; rename -top pru_enumerated
    proc -norom; memory_collect; memory_map; async2sync; dffunmap; flatten; opt_clean -purge; write_json unit.json" || return
  # It always ends, so it has no limit.
  seconds=0 gates operands.log pru_enumerated "$1" "${3#Preset=}" "$stride" || return
  proof="trying $(cat "$work/operands.log")"
}

# never_bad NAME METHOD REACH PARAMETERS, for a harness with bad_ outputs.
never_bad() {
  if [[ $2 == wires ]]; then never_set "$1" "$4"; else bits_of "$1" "$4" && holds_bit_for_bit "$1" "$2" "$3"; fi
}

# reached OUTPUT METHOD REACH
reached() {
  if [[ $2 == wires ]]; then
    search "$1" && abc_says "$1.log" '^SATISFIABLE'
  else
    abc "$1.log" "read $1.aig; bmc3 -F $3" && abc_says "$1.log" 'was asserted'
  fi
}

# prove NAME METHOD REACH PARAMETERS: sets $proof and $covers.
prove() {
  local output
  proof=PDR covers=0
  if [[ $2 == every ]]; then
    enumerate "$1" "$3" "$4"
    return
  fi
  if [[ $2 =~ bits|step|once|wires ]]; then
    if [[ $2 == step ]]; then proof="induction of depth 1"; fi
    if [[ $2 == once ]]; then proof="one passage from any state"; fi
    if [[ $2 == wires ]]; then proof=SAT; fi
    problem="the harness has no bad_ output, or no reach_ output"
    outputs_of "$1" bad_ >/dev/null && outputs_of "$1" reach_ >/dev/null && never_bad "$@" || return
    for output in $(outputs_of "$1" reach_); do
      reached "$output" "$2" "$3" || return
      covers=$((covers + 1))
    done
    return
  fi
  words_of "$1" -DLEMMAS "$4" || return
  if [[ $2 == pdr ]]; then
    abc pdr.log 'read_aiger model.aig; fold; strash; scorr; dc2; pdr' && abc_says pdr.log '^Property proved'
  else
    proof="induction of depth $2"
    solve base "$(($2 + 1))" --presat && solve induction "$2" -i
  fi && solve cover "$3" -c && covers=$(grep -c 'Reached cover' "$work/cover.log")
}

# catches NAME METHOD REACH PARAMETERS: sets $property. It runs without the lemmas, so that a property
# has to find the fault.
catches() {
  if [[ $2 == every ]]; then
    if enumerate "$1" "$3" "$4"; then problem="not caught"; fi
  elif [[ $2 =~ bits|step|once|wires ]]; then
    if never_bad "$@"; then problem="not caught"; fi
  else
    words_of "$1" "" "$4" || return
    if solve fault "$3"; then problem="not caught in $3 cycles"; fi
  fi
  property=${problem%%;*} && property=${property##*: }
  [[ $problem == "Assert failed"* ]]
}

#include "tb/verify/netlist/words.hpp"

#include <algorithm>

namespace pru::netlist {
namespace {

Word resized(Word word, std::size_t width, bool is_signed) {
  const Literal fill = is_signed && !word.empty() ? word.back() : kFalse;
  word.resize(width, fill);
  return word;
}

class Arithmetic {
 public:
  explicit Arithmetic(Aig& aig) : aig_(aig) {}

  /// One bit longer than a and b, which have one width.
  Word sum(const Word& a, const Word& b, Literal carry = kFalse) {
    Word total;
    for (std::size_t i = 0; i < a.size(); ++i) {
      const Literal half = aig_.differ(a[i], b[i]);
      total.push_back(aig_.differ(half, carry));
      const Literal generated = aig_.both(a[i], b[i]);
      carry = aig_.either(generated, aig_.both(half, carry));
    }
    total.push_back(carry);
    return total;
  }

  /// Likewise; the top bit is set unless a < b.
  Word difference(const Word& a, Word b) {
    std::ranges::transform(b, b.begin(), inverse);
    return sum(a, b, kTrue);
  }

  Word negated_if(Literal condition, const Word& a) {
    return choose(condition, difference(Word(a.size(), kFalse), a), a);
  }

  Word product(const Word& a, const Word& b) {
    Word total(a.size(), kFalse);
    for (std::size_t row = 0; row < b.size(); ++row) {
      if (b[row] == kFalse) continue;
      Word addend(a.size(), kFalse);
      for (std::size_t i = row; i < a.size(); ++i) addend[i] = aig_.both(a[i - row], b[row]);
      total = resized(sum(total, addend), a.size(), false);
    }
    return total;
  }

  /// Rounds toward 0.
  Word quotient_or_rest(const Word& a, const Word& b, bool is_signed, bool wants_rest) {
    const Literal a_sign = is_signed ? a.back() : kFalse;
    const Literal b_sign = is_signed ? b.back() : kFalse;
    const Word divisor = resized(negated_if(b_sign, b), b.size() + 1, false);
    Word quotient = negated_if(a_sign, a);
    Word rest(divisor.size(), kFalse);
    for (std::size_t i = a.size(); i-- > 0;) {
      rest.pop_back();
      rest.insert(rest.begin(), quotient[i]);
      const Word trial = difference(rest, divisor);
      quotient[i] = trial.back();
      rest = choose(trial.back(), trial, rest);
    }
    return wants_rest ? negated_if(a_sign, rest)
                      : negated_if(aig_.differ(a_sign, b_sign), quotient);
  }

  Literal less(Word a, Word b, bool is_signed) {
    if (is_signed) std::swap(a.back(), b.back());
    return inverse(difference(a, b).back());
  }

  Literal unequal(const Word& a, const Word& b) {
    Literal found = kFalse;
    for (std::size_t i = 0; i < a.size(); ++i) found = aig_.either(found, aig_.differ(a[i], b[i]));
    return found;
  }

  Literal any(const Word& a) { return unequal(a, Word(a.size(), kFalse)); }

  Literal parity(const Word& a) {
    Literal odd = kFalse;
    for (const Literal bit : a) odd = aig_.differ(odd, bit);
    return odd;
  }

  Word shifted_right(Word a, const Word& amount, Literal fill) {
    for (std::size_t place = 0; place < amount.size(); ++place) {
      const std::size_t by = std::size_t{1} << std::min<std::size_t>(place, 31);
      for (std::size_t i = 0; i < a.size(); ++i) {
        a[i] = aig_.choose(amount[place], i + by < a.size() ? a[i + by] : fill, a[i]);
      }
    }
    return a;
  }

  Word shifted_left(const Word& a, const Word& amount) {
    const Word mirrored = shifted_right({a.rbegin(), a.rend()}, amount, kFalse);
    return {mirrored.rbegin(), mirrored.rend()};
  }

  /// As wide as `if_clear`.
  Word choose(Literal select, const Word& if_set, Word if_clear) {
    for (std::size_t i = 0; i < if_clear.size(); ++i) {
      if_clear[i] = aig_.choose(select, if_set[i], if_clear[i]);
    }
    return if_clear;
  }

 private:
  Aig& aig_;
};

// It may be longer or shorter than the cell's output.
Word result_of(Aig& aig, const Cell& cell, const Word& a, const Word& b) {
  using enum Operation;
  Arithmetic make(aig);
  const bool is_signed = cell.a_signed && cell.b_signed;
  const std::size_t width = std::max({a.size(), b.size(), cell.y.size()});
  const Word x = resized(a, width, is_signed);
  const Word y = resized(b, width, is_signed);
  const Word alone = resized(a, std::max(a.size(), cell.y.size()), cell.a_signed);
  switch (cell.operation) {
    case kNeg:
      return make.negated_if(kTrue, alone);
    case kAdd:
      return make.sum(x, y);
    case kSub:
      return make.difference(x, y);
    case kMul:
      return make.product(x, y);
    case kDiv:
    case kMod:
      return make.quotient_or_rest(x, y, is_signed, cell.operation == kMod);
    case kEq:
      return {inverse(make.unequal(x, y))};
    case kNe:
      return {make.unequal(x, y)};
    case kLt:
      return {make.less(x, y, is_signed)};
    case kLe:
      return {inverse(make.less(y, x, is_signed))};
    case kGt:
      return {make.less(y, x, is_signed)};
    case kGe:
      return {inverse(make.less(x, y, is_signed))};
    case kShl:
      return make.shifted_left(alone, b);
    case kShr:
      return make.shifted_right(alone, b, kFalse);
    case kSshr:
      return make.shifted_right(alone, b, cell.a_signed ? alone.back() : kFalse);
    case kShift: {
      const Literal leftward = cell.b_signed ? b.back() : kFalse;
      const Word left = make.shifted_left(alone, make.negated_if(kTrue, b));
      return make.choose(leftward, left, make.shifted_right(alone, b, kFalse));
    }
    case kLogicNot:
      return {inverse(make.any(a))};
    case kLogicAnd:
      return {aig.both(make.any(a), make.any(b))};
    case kLogicOr:
      return {aig.either(make.any(a), make.any(b))};
    case kReduceAnd:
      return {inverse(make.unequal(a, Word(a.size(), kTrue)))};
    case kReduceOr:
      return {make.any(a)};
    default:
      return {make.parity(a)};
  }
}

}  // namespace

Word gates_of(Aig& aig, const Cell& cell, const Word& a, const Word& b) {
  return resized(result_of(aig, cell, a, b), cell.y.size(), false);
}

}  // namespace pru::netlist

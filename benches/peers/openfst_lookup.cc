// The best output for each line of standard input, by OpenFst's lazy composition.
//
//     openfst_lookup SYMBOLS MAX_COST STAGE.fst...
//
// The stages are sorted by input label. OpenFst's own shortest path has no cutoff for a lazy
// machine, so the search is a plain Dijkstra over the states that the composition hands out.

#include <fst/fstlib.h>

#include <iomanip>
#include <iostream>
#include <memory>
#include <queue>
#include <string>
#include <vector>

namespace {

using Arc = fst::StdArc;
using Machine = std::unique_ptr<const fst::StdFst>;
using PhiMatcher = fst::PhiMatcher<fst::SortedMatcher<fst::StdFst>>;

fst::StdVectorFst Spell(const std::string& word, const fst::SymbolTable& symbols) {
  fst::StdVectorFst spelled;
  auto state = spelled.AddState();
  spelled.SetStart(state);
  for (size_t start = 0, end = 1; start < word.size(); start = end++) {
    while (end < word.size() && (word[end] & 0xc0) == 0x80) ++end;
    const auto label = symbols.Find(word.substr(start, end - start));
    if (label == fst::kNoSymbol) return spelled;
    const auto next = spelled.AddState();
    spelled.AddArc(state, Arc(label, label, 0, next));
    state = next;
  }
  spelled.SetFinal(state, 0);
  return spelled;
}

Machine Compose(const fst::StdFst& left, const fst::StdFst& right, Arc::Label phi) {
  fst::ComposeFstOptions<Arc, PhiMatcher> options;
  options.gc = false;
  options.matcher1 = new PhiMatcher(left, fst::MATCH_NONE, fst::kNoLabel);
  options.matcher2 = new PhiMatcher(right, fst::MATCH_INPUT, phi);
  return std::make_unique<fst::StdComposeFst>(left, right, options);
}

struct Arrival {
  float cost = std::numeric_limits<float>::infinity();
  Arc::StateId from = fst::kNoStateId;
  Arc::Label output = 0;
};

void PrintBest(const std::string& word, const fst::StdFst& machine, float max_cost,
               const fst::SymbolTable& symbols) {
  if (machine.Start() == fst::kNoStateId) return;
  using Entry = std::pair<float, Arc::StateId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<Arrival> arrivals(machine.Start() + 1);
  arrivals[machine.Start()].cost = 0;
  queue.emplace(0, machine.Start());
  Arrival best;
  while (!queue.empty() && queue.top().first < best.cost) {
    const auto [cost, state] = queue.top();
    queue.pop();
    if (cost > arrivals[state].cost) continue;
    const float total = cost + machine.Final(state).Value();
    if (total < best.cost && total <= max_cost) best = {total, state, 0};
    for (fst::ArcIterator<fst::StdFst> arcs(machine, state); !arcs.Done(); arcs.Next()) {
      const Arc& arc = arcs.Value();
      const float through = cost + arc.weight.Value();
      if (arrivals.size() <= size_t(arc.nextstate)) arrivals.resize(arc.nextstate + 1);
      if (through <= max_cost && through < arrivals[arc.nextstate].cost) {
        arrivals[arc.nextstate] = {through, state, arc.olabel};
        queue.emplace(through, arc.nextstate);
      }
    }
  }
  if (best.from == fst::kNoStateId) return;
  std::string output;
  for (auto step = best; step.from != fst::kNoStateId; step = arrivals[step.from]) {
    if (step.output != 0) output.insert(0, symbols.Find(step.output));
  }
  std::cout << word << '\t' << output << '\t' << std::setprecision(9) << best.cost << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  const std::unique_ptr<fst::SymbolTable> symbols(fst::SymbolTable::ReadText(argv[1]));
  std::vector<Machine> stages;
  for (int index = 3; index < argc; ++index) {
    stages.emplace_back(fst::StdFst::Read(argv[index]));
    if (!symbols || !stages.back()) return 1;
  }
  for (std::string word; std::getline(std::cin, word);) {
    Machine machine = std::make_unique<fst::StdVectorFst>(Spell(word, *symbols));
    for (const auto& stage : stages) machine = Compose(*machine, *stage, symbols->Find("<phi>"));
    PrintBest(word, *machine, std::stof(argv[2]), *symbols);
  }
}

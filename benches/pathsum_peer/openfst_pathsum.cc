// The log pathsum of each word on standard input, by OpenFst's composition and shortest distance.
//
// usage: openfst_pathsum STAGE.fst...
// The stages have arc type `log`, code points as labels, and sorted input labels. Prints
// `word<TAB>sum` for each word, then the seconds that all words took, loading left out.

#include <fst/fstlib.h>

#include <chrono>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

using Machine = fst::VectorFst<fst::LogArc>;

int main(int argc, char** argv) {
  std::vector<std::unique_ptr<Machine>> stages;
  for (int index = 1; index < argc; ++index) {
    stages.emplace_back(Machine::Read(argv[index]));
    if (!stages.back()) return 1;
  }
  const fst::StringCompiler<fst::LogArc> compile(fst::TokenType::UTF8);
  const auto start = std::chrono::steady_clock::now();
  for (std::string word; std::getline(std::cin, word);) {
    Machine lattice;
    if (!compile(word, &lattice)) return 1;
    for (const auto& stage : stages) {
      // With both sides sorted, composition looks up the arcs of whichever state has fewer.
      fst::ArcSort(&lattice, fst::OLabelCompare<fst::LogArc>());
      Machine next;
      fst::Compose(lattice, *stage, &next);
      lattice = std::move(next);
    }
    std::cout << word << '\t' << fst::ShortestDistance(lattice).Value() << '\n';
  }
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  std::cout << took.count() << '\n';
}

// Times one of QuantLib's basket loss models, which its Python package does not expose.
//
//   quantlib_peer METHOD BUCKETS ROUNDS ATTACHMENT DETACHMENT [ATTACHMENT DETACHMENT ...] < names
//
// Each input line is a name's default probability, recovery and loading. The output is the best
// seconds to price all the tranches, then each one's expected loss as a fraction of its notional.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <iomanip>
#include <iostream>
#include <ql/currencies/europe.hpp>
#include <ql/experimental/credit/basket.hpp>
#include <ql/experimental/credit/binomiallossmodel.hpp>
#include <ql/experimental/credit/recursivelossmodel.hpp>
#include <ql/experimental/credit/saddlepointlossmodel.hpp>
#include <ql/termstructures/credit/flathazardrate.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

using namespace QuantLib;
using ext::shared_ptr;

namespace {

const Date today(2, January, 2025);
const Date horizon = today + 365;

struct Names {
  shared_ptr<Pool> pool = ext::make_shared<Pool>();
  std::vector<std::string> ids;
  std::vector<Real> recoveries;
  std::vector<std::vector<Real>> loadings;
};

Names readNames() {
  Names names;
  const NorthAmericaCorpDefaultKey key(EURCurrency(), SeniorSec, Period(), 1.0);
  for (Real probability, recovery, loading; std::cin >> probability >> recovery >> loading;) {
    const Handle<DefaultProbabilityTermStructure> curve(
        ext::make_shared<FlatHazardRate>(today, -std::log1p(-probability), Actual365Fixed()));
    names.ids.push_back(std::to_string(names.ids.size()));
    names.pool->add(names.ids.back(), Issuer({{key, curve}}), key);
    names.recoveries.push_back(recovery);
    names.loadings.push_back({loading});
  }
  return names;
}

shared_ptr<DefaultLossModel> lossModel(const std::string& method, Size buckets, const Names& names) {
  const auto copula = ext::make_shared<GaussianConstantLossLM>(
      names.loadings, names.recoveries, LatentModelIntegrationType::GaussianQuadrature);
  if (method == "binomial") return ext::make_shared<GaussianBinomialLossModel>(copula);
  if (method == "saddlepoint") return ext::make_shared<SaddlePointLossModel<GaussianCopulaPolicy>>(copula);
  return ext::make_shared<RecursiveGaussLossModel>(copula, buckets);
}

// The best of so many rounds of at least 0.1 s, after rounds that warm up and find the calls.
double bestSeconds(const std::function<void()>& call, Size count) {
  const auto round = [&](long calls) {
    const auto start = std::chrono::steady_clock::now();
    for (long i = 0; i < calls; ++i) call();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  long calls = 1;
  while (round(calls) < 0.1) calls *= 2;
  std::vector<double> rounds(count);
  for (double& seconds : rounds) seconds = round(calls) / calls;
  return *std::min_element(rounds.begin(), rounds.end());
}

}  // namespace

int main(int argc, char** argv) {
  Settings::instance().evaluationDate() = today;
  const std::string method = argv[1];
  const Size rounds = std::stoul(argv[3]);
  const Names names = readNames();
  const std::vector<Real> notionals(names.ids.size(), 1.0);
  std::vector<shared_ptr<Basket>> tranches;
  shared_ptr<DefaultLossModel> model;
  for (int i = 4; i + 1 < argc; i += 2) {
    model = lossModel(method, std::stoul(argv[2]), names);
    tranches.push_back(ext::make_shared<Basket>(today, names.ids, notionals, names.pool,
                                           std::stod(argv[i]), std::stod(argv[i + 1])));
    tranches.back()->setLossModel(model);
    tranches.back()->expectedTrancheLoss(horizon);  // Binds the model to its basket.
  }

  std::vector<Real> losses(tranches.size());
  const auto eachTranche = [&] {
    for (Size t = 0; t < tranches.size(); ++t) {
      losses[t] = tranches[t]->expectedTrancheLoss(horizon) / tranches[t]->trancheNotional();
    }
  };
  // For pools with one loss size: the recursion's distribution serves every tranche.
  const auto oneDistribution = [&] {
    const auto mass = static_cast<RecursiveGaussLossModel&>(*model).lossProbability(horizon);
    for (Size t = 0; t < tranches.size(); ++t) {
      losses[t] = 0;
      for (Size defaults = 0; defaults < mass.size(); ++defaults) {
        const Real above = defaults * (1 - names.recoveries[0]) - tranches[t]->attachmentAmount();
        losses[t] += mass[defaults] * std::clamp(above / tranches[t]->trancheNotional(), 0.0, 1.0);
      }
    }
  };

  std::cout << std::setprecision(17)
            << (method == "distribution" ? bestSeconds(oneDistribution, rounds)
                                         : bestSeconds(eachTranche, rounds));
  for (const Real loss : losses) std::cout << ' ' << loss;
  std::cout << '\n';
}

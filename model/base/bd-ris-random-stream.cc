// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-random-stream.h"

#include "ns3/rng-seed-manager.h"

#include <cmath>
#include <utility>

namespace ns3::bdris
{

RandomStream::RandomStream()
    : m_index(RngSeedManager::GetNextStreamIndex())
{
}

void
RandomStream::SetStream(int64_t stream)
{
    // ns-3 keeps the upper half of its streams for those that users number.
    m_index = stream < 0 ? RngSeedManager::GetNextStreamIndex()
                         : (uint64_t{1} << 63) + static_cast<uint64_t>(stream);
    m_generator.reset();
    m_spare.reset();
}

RngStream&
RandomStream::Start()
{
    return m_generator.emplace(RngSeedManager::GetSeed(), m_index, RngSeedManager::GetRun());
}

double
RandomStream::Normal()
{
    if (m_spare)
    {
        return *std::exchange(m_spare, std::nullopt);
    }
    // Marsaglia's polar method.
    for (;;)
    {
        const double x = 2 * Uniform() - 1;
        const double y = 2 * Uniform() - 1;
        if (const double square = x * x + y * y; square <= 1 && square > 0)
        {
            const double scale = std::sqrt(-2 * std::log(square) / square);
            m_spare = y * scale;
            return x * scale;
        }
    }
}

} // namespace ns3::bdris

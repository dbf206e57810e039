// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RANDOM_STREAM_H
#define BD_RIS_RANDOM_STREAM_H

#include "ns3/rng-stream.h"

#include <cstdint>
#include <optional>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * One of ns-3's random streams, without a RandomVariableStream around it. Such a variable would
 * take its range or variance from defaults that the user meant for other models, and would fix
 * RngSeed and RngRun when it is made. This reads them at its first draw.
 */
class RandomStream
{
  public:
    /// Reserves the next of ns-3's automatic streams.
    RandomStream();

    /// Starts afresh on the stream number \p stream, or on an automatic one if that is negative.
    void SetStream(int64_t stream);

    /// \return the stream's index among all of ns-3's
    uint64_t GetIndex() const
    {
        return m_index;
    }

    /// \return a value that is uniform between 0 and 1, and neither of them
    double Uniform()
    {
        return (m_generator ? *m_generator : Start()).RandU01();
    }

    /// \return a standard normal value
    double Normal();

  private:
    /// \return the generator, newly seeded
    RngStream& Start();

    uint64_t m_index;                     ///< Chooses the stream.
    std::optional<RngStream> m_generator; ///< Empty until the first draw.
    std::optional<double> m_spare;        ///< Normal values come in twos; this is the second.
};

} // namespace ns3::bdris

#endif // BD_RIS_RANDOM_STREAM_H

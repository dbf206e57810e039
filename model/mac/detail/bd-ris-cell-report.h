// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CELL_REPORT_H
#define BD_RIS_CELL_REPORT_H

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-transport.h"

#include <cstring>

namespace ns3::bdris::detail
{

/// What a report between two stations is about.
enum class ReportKind : uint8_t
{
    HAND_OVER, ///< Asks the other station to serve a target, and gives its track.
    TAKEN,     ///< Says that it does.
    LISTEN,    ///< Asks it to listen to a burst through some surfaces.
    MEASURED   ///< Says what it found.
};

/// Builds a report from numbers. They are in this machine's byte order.
class ReportWriter
{
  public:
    /// Begins a report of \p kind from the station number \p sender.
    ReportWriter(ReportKind kind, uint32_t sender)
    {
        (*this)(kind)(sender);
    }

    /// Adds \p value, a number or a matrix of fixed size. \return this
    template <typename T>
    ReportWriter& operator()(const T& value)
    {
        const auto* bytes = reinterpret_cast<const uint8_t*>(&value);
        m_bytes.insert(m_bytes.end(), bytes, bytes + sizeof value);
        return *this;
    }

    /// \return the report
    const Transport::Report& Get() const
    {
        return m_bytes;
    }

  private:
    Transport::Report m_bytes; ///< The report so far.
};

/// Takes from a report what a ReportWriter put in.
class ReportReader
{
  public:
    /// Reads the head of \p report, which must outlive this.
    explicit ReportReader(const Transport::Report& report)
        : m_bytes(report)
    {
        (*this)(kind)(sender);
    }

    /// Reads the next \p value. \return this \throws Error if the report is too short
    template <typename T>
    ReportReader& operator()(T& value)
    {
        if (m_bytes.size() - m_used < sizeof value)
        {
            throw Error("the Transport has cut short a report between two stations");
        }
        std::memcpy(static_cast<void*>(&value), &m_bytes[m_used], sizeof value);
        m_used += sizeof value;
        return *this;
    }

    ReportKind kind{};   ///< What it is about.
    uint32_t sender = 0; ///< The number of the station that sent it.

  private:
    const Transport::Report& m_bytes; ///< The report.
    std::size_t m_used = 0;           ///< How much of it has been read.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_CELL_REPORT_H

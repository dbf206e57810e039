// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BYTES_H
#define BD_RIS_BYTES_H

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-types.h"
#include "ns3/nstime.h"

#include <cstring>
#include <vector>

// Turns numbers into bytes and back, exactly, and in the same way on every machine.

namespace ns3::bdris::detail
{

using Bytes = std::vector<uint8_t>;

/// Appends values to bytes, or only counts the bytes that they would take.
class ByteWriter
{
  public:
    /// Counts without writing.
    ByteWriter() = default;

    /// Appends to \p bytes.
    explicit ByteWriter(Bytes& bytes)
        : m_bytes(&bytes)
    {
    }

    /// \return whether it only counts
    bool IsCounting() const
    {
        return m_bytes == nullptr;
    }

    /// \return the bytes so far
    uint64_t GetSize() const
    {
        return m_size;
    }

    /// Writes \p number in as many bytes as it needs, at seven bits each.
    void PutNumber(uint64_t number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            PutByte(static_cast<uint8_t>(number | 0x80));
        }
        PutByte(static_cast<uint8_t>(number));
    }

    /// Writes \p time as a number of the simulator's ticks.
    void PutTime(Time time)
    {
        PutNumber(static_cast<uint64_t>(time.GetTimeStep()));
    }

    /// Writes \p value in one byte if it is zero, and else in nine.
    void PutReal(double value)
    {
        PutByte(value != 0 ? 1 : 0);
        PutReals(&value, value != 0 ? 1 : 0);
    }

    /// Writes \p count \p values of eight bytes each. They are not read if it only counts.
    void PutReals(const double* values, std::size_t count)
    {
        m_size += 8 * count;
        for (std::size_t i = 0; m_bytes != nullptr && i < count; ++i)
        {
            uint64_t bits = 0;
            std::memcpy(&bits, values + i, sizeof bits);
            for (int shift = 56; shift >= 0; shift -= 8)
            {
                m_bytes->push_back(static_cast<uint8_t>(bits >> shift));
            }
        }
    }

    /// Writes a complex matrix of \p rows by \p columns, whose \p entries are in Eigen's order.
    void PutMatrix(Eigen::Index rows, Eigen::Index columns, const Complex* entries)
    {
        PutNumber(rows);
        PutNumber(columns);
        PutReals(reinterpret_cast<const double*>(entries), 2 * rows * columns);
    }

    /// Writes a complex \p matrix or vector.
    template <typename Matrix>
    void PutMatrix(const Matrix& matrix)
    {
        PutMatrix(matrix.rows(), matrix.cols(), matrix.data());
    }

  private:
    void PutByte(uint8_t byte)
    {
        ++m_size;
        if (m_bytes != nullptr)
        {
            m_bytes->push_back(byte);
        }
    }

    Bytes* m_bytes = nullptr; ///< Where it writes.
    uint64_t m_size = 0;      ///< The bytes so far.
};

/// Takes values from the bytes of an order, as a ByteWriter put them. It throws if they run out.
class ByteReader
{
  public:
    /// Reads \p bytes, which must outlive it.
    explicit ByteReader(const Bytes& bytes)
        : m_bytes(bytes)
    {
    }

    /// \throws Error unless \p condition holds
    static void Require(bool condition)
    {
        if (!condition)
        {
            throw Error("these bytes are not a whole order");
        }
    }

    /// \return the bytes that have not been read
    std::size_t CountLeft() const
    {
        return m_bytes.size() - m_used;
    }

    /// \return those bytes
    Bytes PeekRest() const
    {
        return {m_bytes.begin() + static_cast<std::ptrdiff_t>(m_used), m_bytes.end()};
    }

    /// \return a number, which must be at most \p most
    uint64_t GetNumber(uint64_t most = UINT64_MAX)
    {
        uint64_t number = 0;
        for (int shift = 0;; shift += 7)
        {
            Require(CountLeft() > 0 && shift < 64);
            const uint8_t byte = m_bytes[m_used++];
            number |= uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80)
            {
                Require(number <= most);
                return number;
            }
        }
    }

    /// \return a number of 32 bits, which must be at most \p most
    uint32_t GetCount(uint32_t most = UINT32_MAX)
    {
        return static_cast<uint32_t>(GetNumber(most));
    }

    Time GetTime()
    {
        return TimeStep(GetNumber());
    }

    double GetReal()
    {
        double value = 0;
        GetReals(&value, GetNumber(1));
        return value;
    }

    void GetReals(double* values, std::size_t count)
    {
        Require(count <= CountLeft() / 8);
        for (std::size_t i = 0; i < count; ++i)
        {
            uint64_t bits = 0;
            for (int byte = 0; byte < 8; ++byte)
            {
                bits = bits << 8 | m_bytes[m_used++];
            }
            std::memcpy(values + i, &bits, sizeof bits);
        }
    }

    CMatrix GetMatrix()
    {
        const uint64_t rows = GetCount();
        const uint64_t columns = GetCount();
        Require(rows * columns <= CountLeft() / 16);
        CMatrix matrix(rows, columns);
        GetReals(reinterpret_cast<double*>(matrix.data()), 2 * rows * columns);
        return matrix;
    }

    CVector GetVector()
    {
        const CMatrix matrix = GetMatrix();
        Require(matrix.cols() == 1);
        return matrix.col(0);
    }

  private:
    const Bytes& m_bytes;   ///< What it reads.
    std::size_t m_used = 0; ///< The bytes that it has read.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_BYTES_H

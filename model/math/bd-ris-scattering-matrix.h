// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCATTERING_MATRIX_H
#define BD_RIS_SCATTERING_MATRIX_H

#include "ns3/bd-ris-types.h"

#include <cstdint>
#include <memory>

namespace ns3::bdris
{

/// \ingroup bd-ris
/// How a surface's elements are wired, and so which scattering matrices it can take.
struct Architecture
{
    /// Consecutive elements that are connected: 1 is diagonal, 0 stands for all of them.
    uint32_t groupSize = 0;
    /// Whether Φ = Φᵀ is required.
    bool reciprocal = false;

    /// \return the group size on a surface of \p elements \throws Error unless it divides them
    Eigen::Index GroupSizeFor(Eigen::Index elements) const;
};

/// \ingroup bd-ris
/// Reciprocal hardware, such as a lossy circuit, whose response is computed and not stored.
class Scatterer
{
  public:
    virtual ~Scatterer() = default;

    /// \return Φ·\p x
    virtual CMatrix Scatter(const CMatrix& x) const = 0;

    /// \return Φᵀ·\p x. Unless this is overridden, Φ = Φᵀ.
    virtual CMatrix ScatterBack(const CMatrix& x) const
    {
        return Scatter(x);
    }
};

/**
 * \ingroup bd-ris
 * A block-diagonal unitary matrix Φ: one configuration of a surface. No invalid one can be made.
 * Those from Mapping() are held as a diagonal plus a low-rank term, and cost O(N) to apply.
 * Only one from FromScatterer(), which stands for real hardware, need not be unitary.
 */
class ScatteringMatrix
{
  public:
    /// \return the identity of size \p elements: a plain mirror
    static ScatteringMatrix Identity(Eigen::Index elements);

    /// \return diag(\p entries) \throws Error unless each has modulus 1
    static ScatteringMatrix Diagonal(const CVector& entries);

    /**
     * \param blocks the groups' square blocks, stacked: N rows, and a column for each element of
     *        a group
     * \return the block-diagonal matrix
     * \throws Error unless each block is unitary to 1e-8
     */
    static ScatteringMatrix FromBlocks(const CMatrix& blocks);

    /// \return \p matrix, with the smallest groups that hold it \throws Error unless it is unitary
    static ScatteringMatrix FromDense(const CMatrix& matrix);

    /**
     * \param scatterer computes the response
     * \param elements N
     * \param groupSize the size of the response's blocks
     * \return the matrix that \p scatterer applies. It cannot be Steered() or Turned().
     */
    static ScatteringMatrix FromScatterer(std::shared_ptr<const Scatterer> scatterer,
                                          Eigen::Index elements,
                                          Eigen::Index groupSize);

    /// \return what FromScatterer() was given; null for any other matrix
    const Scatterer* GetScatterer() const
    {
        return m_scatterer.get();
    }

    /**
     * Builds, in O(N), the matrix that turns each group's part of one vector into a positive
     * multiple of that group's part of another.
     *
     * \param from the incoming wave
     * \param to the outgoing wave
     * \param architecture what the result must fit
     * \return the matrix; a group where either part is zero is a mirror
     */
    static ScatteringMatrix Mapping(const CVector& from,
                                    const CVector& to,
                                    Architecture architecture);

    /**
     * The same, and spends the freedom that is left on a second wave.
     *
     * \param from the incoming wave
     * \param to the outgoing wave
     * \param architecture what the result must fit
     * \param thenFrom a second incoming wave
     * \param thenTo where that should go
     * \return of all matrices that map the first wave, one that maximises Re(thenToᴴ·Φ·thenFrom)
     */
    static ScatteringMatrix Mapping(const CVector& from,
                                    const CVector& to,
                                    Architecture architecture,
                                    const CVector& thenFrom,
                                    const CVector& thenTo);

    /**
     * \param phases N numbers of modulus 1
     * \return Φ·diag(\p phases), which does to a wave x what Φ does to phases∘x. Unless Φ is
     *         diagonal, the result does not count as symmetric.
     * \throws Error unless each phase has modulus 1
     */
    ScatteringMatrix Steered(const CVector& phases) const;

    /**
     * Turns what leaves each group within a few dimensions, without forming large blocks.
     *
     * \param basis B: N rows, and columns that are orthonormal within each group
     * \param turns S: a unitary block for each group, stacked, with a column for each of B's
     * \return (I + B·(S − I)·Bᴴ)·Φ in each group. It counts as symmetric if Φ and S are and
     *         B = Φ·conj(B).
     * \throws Error unless B and S are as described, and the groups hold those of Φ
     */
    ScatteringMatrix Turned(const CMatrix& basis, const CMatrix& turns) const;

    /// \return N
    Eigen::Index GetSize() const
    {
        return m_size;
    }

    /// \return the size of the blocks
    Eigen::Index GetGroupSize() const
    {
        return m_groupSize;
    }

    /// \return whether a surface of \p architecture can take this matrix
    bool Fits(Architecture architecture) const;

    /// \return Φ·x, for \p x of N rows
    CMatrix Apply(const CMatrix& x) const;
    /// \return Φᴴ·x, for \p x of N rows
    CMatrix ApplyAdjoint(const CMatrix& x) const;

    /// \return the blocks, as FromBlocks() takes them
    CMatrix ToBlocks() const;
    /// \return the N×N matrix \throws Error beyond MAX_DENSE_ELEMENTS
    CMatrix ToDense() const;

    /// \cond
    /// \return the columns d, u₁, v₁… if Φ is a multiple of the identity plus Σ u vᴴ, else null
    const CMatrix* GetLowRankFactors() const
    {
        return m_uniform ? &m_factors : nullptr;
    }

    /// \endcond

  private:
    /// Starts a matrix of \p size with blocks of \p groupSize.
    ScatteringMatrix(Eigen::Index size, Eigen::Index groupSize);
    /// \return the one-wave Mapping(), with \p spare more terms of its factors set to zero
    static ScatteringMatrix Reflection(const CVector& from,
                                       const CVector& to,
                                       Architecture architecture,
                                       Eigen::Index spare);
    /// \return Φᴴ·x if \p adjoint, else Φ·x
    CMatrix Multiply(const CMatrix& x, bool adjoint) const;

    Eigen::Index m_size;      ///< N.
    Eigen::Index m_groupSize; ///< Size of a block.
    bool m_symmetric = true;  ///< Whether Φ = Φᵀ.
    bool m_uniform = false;   ///< Whether the factors hold one block, and d is constant.
    CMatrix m_blocks;         ///< The stacked blocks; empty where the factors hold Φ.
    CMatrix m_factors; ///< Columns d, u₁, v₁, u₂, v₂…: a block is diag(d) + Σ u vᴴ.
    std::shared_ptr<const Scatterer> m_scatterer; ///< If set, it stands for both of those.
};

} // namespace ns3::bdris

#endif // BD_RIS_SCATTERING_MATRIX_H

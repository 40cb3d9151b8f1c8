/** The names of the signs and Greek letters that may stand in a name. */
export const LETTERS = new Map(
  'α alpha,β beta,γ gamma,δ delta,ε epsilon,ζ zeta,η eta,θ theta,κ kappa,λ lambda,μ mu,ξ xi,π pi,ρ rho,σ sigma,τ tau,φ phi,ψ psi,ω omega,Δ Delta,Ω Omega,° deg,√ sqrt'
    .split(',')
    .map((pair) => pair.split(' ') as [string, string]),
);

// Amisano and Tristani's model with equal regimes, in the levels of their A.8 and A.10. Unlike ours
// it keeps kappa, the weight on hours, the wage and every bond as unknowns of the system.
var C Y N W PI R J D XI Z MU G STAR P DIV PREMIUM RBAR REAL
@#for n in 1:12
  B@{n} EH@{n}
@#endfor
;
varexo u_growth u_technology u_policy u_markup u_spending u_target;
parameters beta gamma psi h phi zeta iota theta mu_w alpha g XIBAR PIBAR rho_i psi_pi psi_y
  rho_xi rho_z rho_mu rho_g rho_star eta kappa YBAR;
beta = 0.997; gamma = 9; psi = 1.4; h = 0.7; phi = 0.8; zeta = 30; iota = 0.4; theta = 6;
mu_w = 1.2; alpha = 0.64; g = 0.17; XIBAR = 1.005; PIBAR = 1.008;
rho_i = 0.8; psi_pi = 0.4; psi_y = 0.05;
rho_xi = 0.2; rho_z = 0.95; rho_mu = 0.5; rho_g = 0.9; rho_star = 0.8;
eta = 0.37; kappa = 0.11;

model;
#S = exp(C) - h*exp(C(-1));
#SNEXT = exp(C(+1)) - h*exp(C);
#X = 1 - eta*(1 - psi)*exp(N)^(1 + 1/phi);
#XNEXT = 1 - eta*(1 - psi)*exp(N(+1))^(1 + 1/phi);
#GAP = exp(PI) - exp(STAR)^(1 - iota)*exp(PI(-1))^iota;
#GAPNEXT = exp(PI(+1)) - exp(STAR(+1))^(1 - iota)*exp(PI)^iota;
#M = beta*(kappa*exp(D)^(1/(1 - gamma))/exp(J(+1)))^(gamma - psi)*(SNEXT/S)^(-psi)
  *(XNEXT/X)^psi*exp(XI(+1))^(-gamma);
#PAYOFF = (exp(P(+1)) + exp(DIV(+1)))*exp(XI(+1));
exp(W) = exp(MU)*eta*psi*(1 + 1/phi)*S*exp(N)^(1/phi)/X;
exp(J)^(1 - psi) = (1 - beta)*S^(1 - psi)*X^psi + beta*kappa^(1 - psi)*exp(D)^((1 - psi)/(1 - gamma));
1 = (exp(XI(+1) + J(+1))/kappa)^(1 - gamma)/exp(D);
1 = exp(R)*M/exp(PI(+1));
(theta - 1)*exp(Y) + zeta*GAP*exp(PI + Y)
  = theta/alpha*exp(W + N) + zeta*M*GAPNEXT*exp(PI(+1) + Y(+1) + XI(+1));
exp(Y) = exp(C) + exp(G) + zeta/2*GAP^2*exp(Y);
exp(Y) = exp(Z)*exp(N)^alpha;
exp(R) = (exp(STAR)*exp(XI)^psi/beta)^(1 - rho_i)*exp(PI - STAR)^psi_pi*(exp(Y)/YBAR)^psi_y
  *exp(R(-1))^rho_i*exp(u_policy);
XI = (1 - rho_xi)*log(XIBAR) + rho_xi*XI(-1) + u_growth;
Z = rho_z*Z(-1) + u_technology;
MU = (1 - rho_mu)*log(mu_w) + rho_mu*MU(-1) + u_markup;
G = (1 - rho_g)*log(g*YBAR) + rho_g*G(-1) + u_spending;
STAR = (1 - rho_star)*log(PIBAR) + rho_star*STAR(-1) + u_target;
exp(P) = M*PAYOFF;
exp(DIV) = exp(Y) - exp(W + N);
exp(PREMIUM) = PAYOFF*exp(PI(+1) - P - R);
exp(R - RBAR) = exp(PI(+1));
1 = exp(REAL)*M;
B1 = -R;
EH1 = -R;
@#for n in 2:12
exp(B@{n}) = M*exp(B@{n-1}(+1) - PI(+1));
exp(EH@{n}) = exp(EH@{n-1}(+1) - R);
@#endfor
end;

steady_state_model;
k = alpha*(theta - 1)/theta;
effort = k/(mu_w*psi*(1 + 1/phi)*(1 - h)*(1 - g) - k*(psi - 1));
N = log(effort/eta)/(1 + 1/phi); Y = alpha*N; YBAR = exp(Y);
C = Y + log(1 - g); G = Y + log(g); W = log(k) + Y - N;
XI = log(XIBAR); Z = 0; MU = log(mu_w); STAR = log(PIBAR); PI = STAR;
REAL = psi*XI - log(beta); RBAR = REAL; R = PI + REAL; PREMIUM = 0;
patience = beta*XIBAR^(1 - psi);
J = log((1 - beta)*((1 - h)*exp(C))^(1 - psi)*(1 + (psi - 1)*effort)^psi/(1 - patience))/(1 - psi);
D = (1 - gamma)*(XI + J - log(kappa));
DIV = Y + log(1 - k); P = DIV + log(patience/(1 - patience));
@#for n in 1:12
B@{n} = -@{n}*R; EH@{n} = -@{n}*R;
@#endfor
end;

shocks;
var u_growth = 0.005^2; var u_technology = 0.01^2; var u_policy = 0.002^2; var u_markup = 0.05^2;
var u_spending = 0.02^2; var u_target = 0.9*0.1*0.006^2;
end;
steady;
stoch_simul(order=2, pruning, irf=0, ar=1, nodecomposition, noprint);

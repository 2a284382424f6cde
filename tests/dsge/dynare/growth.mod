// The growth model of Schmitt-Grohé and Uribe (2004), in logs. Here the shock persists and capital
// outlasts the period, so that no derivative vanishes by accident.
var c k a;
varexo u;
parameters beta alpha delta gamma rho s;
beta = 0.95; alpha = 0.3; delta = 0.1; gamma = 2; rho = 0.8; s = 0.05;

model;
exp(c) + exp(k) = exp(a + alpha*k(-1)) + (1 - delta)*exp(k(-1));
exp(-gamma*c) = beta*exp(-gamma*c(+1))*(alpha*exp(a(+1) + (alpha - 1)*k) + 1 - delta);
a = rho*a(-1) + s*u;
end;

steady_state_model;
a = 0;
k = log((1/beta - 1 + delta)/alpha)/(alpha - 1);
c = log(exp(alpha*k) - delta*exp(k));
end;

shocks; var u = 1; end;
steady;
@#if ORDER == 2
stoch_simul(order=2, pruning, irf=0, ar=1, nodecomposition, noprint);
@#else
stoch_simul(order=@{ORDER}, pruning, irf=0, nomoments, noprint);
@#endif

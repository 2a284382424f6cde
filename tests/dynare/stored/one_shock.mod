// One shock, one state and one parameter: each of Dynare's arrays loses an axis when it is loaded.
var dc pi i;
varexo e;
parameters rho;
rho = 0.3;
model;
dc = rho*dc(-1) + e;
pi = -0.2*dc;
i = pi(+1) + dc(+1);
end;
shocks; var e; stderr 0.005; end;
stoch_simul(order=2, irf=0, noprint, nomoments);

// A New Keynesian economy of many sectors, each with its own price, productivity and costs.
// It has 4 * sectors + 5 states. Consumption is in levels, over a trend with `trend_growth`.
@#ifndef sectors
    @#define sectors = 5
@#endif

var c pi i demand policy trend_growth;
varexo e_demand e_policy e_growth;
parameters beta habit eta rho_i phi_pi;
beta = 0.995; habit = 0.6; eta = 1; rho_i = 0.8; phi_pi = 1.8;

@#for s in 1:sectors
    var p@{s} pi@{s} a@{s} u@{s} n@{s};
    varexo e_a@{s} e_u@{s};
@#endfor

model;
    # marginal_utility = demand/(c - habit*c(-1));
    marginal_utility = beta*i/pi(+1)/trend_growth(+1)*demand(+1)/(c(+1) - habit*c);
    log(trend_growth) = 0.1*log(trend_growth(-1)) + e_growth;
    i*beta = (i(-1)*beta)^rho_i * pi^(phi_pi*(1 - rho_i)) * (c/c(-1))^0.1 * policy;
    log(demand) = 0.7*log(demand(-1)) + e_demand;
    log(policy) = 0.3*log(policy(-1)) + e_policy;
    0 = 0
    @#for s in 1:sectors
        + log(p@{s})
    @#endfor
    ;
    @#for s in 1:sectors
        p@{s} = p@{s}(-1)*pi@{s}/pi;
        a@{s}*n@{s} = c/p@{s}^2;
        log(pi@{s}/pi@{s}(-1)^0.3) = beta*log(pi@{s}(+1)/pi@{s}^0.3) + u@{s}
            + @{0.01 + 0.1*s/sectors}*log(n@{s}^eta*demand/marginal_utility/(1 - habit)/a@{s}/p@{s});
        log(a@{s}) = @{0.97 - 0.4*s/sectors}*log(a@{s}(-1)) + e_a@{s};
        u@{s} = @{0.2 + 0.6*s/sectors}*u@{s}(-1) + e_u@{s};
    @#endfor
end;

initval;
    c = 1.1; pi = 1; i = 1; demand = 1; policy = 1; trend_growth = 1;
    @#for s in 1:sectors
        p@{s} = 1; pi@{s} = 1; a@{s} = 1; n@{s} = 1.1;
    @#endfor
end;

shocks;
    var e_demand; stderr 0.002;
    var e_growth; stderr 0.005;
    var e_policy; stderr 0.001;
    @#for s in 1:sectors
        var e_a@{s}; stderr 0.01;
        var e_u@{s}; stderr 0.001;
    @#endfor
end;

stoch_simul(order=1, irf=0, nomoments, noprint);

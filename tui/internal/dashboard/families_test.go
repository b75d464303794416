package dashboard

import "testing"

func TestPickingACorrelatorBringsItsLightCone(t *testing.T) {
	useEmptyHistory(t)
	settings := smallQuench()
	settings.Lattice = []int{3, 3}
	settings.Samples = 1024
	must(t, settings.Set("derived", "conn=<sz0*sz1>"))
	r := newDriver(t, Config{Settings: settings})
	first := r.complete("o")
	click(t, r.model, "<sz0*sz1>")
	if r.complete("") != first {
		t.Error("showing a derived column restarts the run")
	}
	r.keys("o")
	r.send(pointAt(t, r.model, "corr_zz"))
	r.complete("")
	r.until("the exact curve", func() bool { return !r.jobs.Solving() }) // whose progress crowds the title
	wantOnScreen(t, r.model, "9 Light cone Czz(r)", "1 Correlator Czz(1)")
}

func TestTheFormShowsWhatJnDoesToJ(t *testing.T) {
	m := still(t, darkLook)
	m.height = 60
	strike(m, "e")
	click(t, m, "jn   ")
	strike(m, "2")
	wantOnScreen(t, m, "j          0 ")
	click(t, m, "j          0")
	strike(m, "1 enter")
	if s := m.session.Wanted.Settings; s.Get("j") != "1" || s.Get("jn") != "2" {
		t.Errorf("j = %s and jn = %s", s.Get("j"), s.Get("jn"))
	}
}
